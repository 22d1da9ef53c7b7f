#include "fixed.h"
#include "mbnn_stream.h"
#include "pnlms.h"

enum { LOWEST_OCTAVE = -4, HIGHEST_OCTAVE = 11 };

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict error, word *restrict basis, word *restrict weight,
         word *restrict history, word *restrict mixer, word *restrict sensitivity,
         const word *restrict shift, const word *restrict delta, const word *restrict step) {
    for (long n = 0; n < samples; n++) {
        pair direction[WEIGHTS], late = GET(sensitivity, LAG, LAG - 1);
        word of_mixer = weigh(late, SENSITIVITY_FRAC, shift[TERMS], direction + TERMS), of_taps = 0;
        for (int i = 0; i < TERMS; i++) of_taps += weigh(LATE(i), BASIS_FRAC, shift[i], direction + i);
        word power = power_of(delta[0], of_taps, of_mixer);
        int octave = power ? 63 - __builtin_clzll(power) - POWER_FRAC : LOWEST_OCTAVE;
        int headroom = MAX(HIGHEST_OCTAVE - MAX(octave, LOWEST_OCTAVE), 0);
        pair scaled = times(GET(error, LAG, LAG - 1), UP(step[0], headroom));
        pair correction = PAIR_TO(CORRECTION, scaled, ERROR_FRAC + STEP_FRAC + HIGHEST_OCTAVE);

        pair estimate = predict(GET(tx, 1, 2 * n), basis, weight, history, mixer, sensitivity);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);
        PUSH(error, LAG, PAIR_TO(ERROR, residual, RESIDUAL_FRAC));
        descend(weight, correction, direction);
    }
}
