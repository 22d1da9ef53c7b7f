#include "fixed.h"

enum { LENGTH = TAPS };
#include "mbnn.h"
#include "pnlms.h"

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict history, word *restrict basis,
         word *restrict weight, const word *restrict shift, const word *restrict delta) {
    for (long n = 0; n < samples; n++) {
        pair x = GET(tx, 1, 2 * n), total = {0, 0}, paths = {0, 0}, direction[WEIGHTS];
        PUSH(history, TAPS, x);
        advance(basis, x, GET(weight, WEIGHTS, TERMS), WEIGHT_FRAC);
        for (int i = 0; i < TERMS; i++) total = add(total, cmul3(GET(weight, WEIGHTS, i), GET(basis, BASES, i)));
        pair estimate = PAIR_TO(ESTIMATE, total, WEIGHT_FRAC + BASIS_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);

        for (int m = 0; m < TAPS; m++) {
            paths = add(paths, cmul3(GET(weight, WEIGHTS, m), conjugate(GET(history, TAPS, m))));
        }
        pair sensitivity = PAIR_TO(SENSITIVITY, paths, WEIGHT_FRAC + TX_FRAC);
        word of_mixer = weigh(sensitivity, SENSITIVITY_FRAC, shift[TERMS], direction + TERMS), of_taps = 0;
        for (int i = 0; i < TERMS; i++) of_taps += weigh(GET(basis, BASES, i), BASIS_FRAC, shift[i], direction + i);
        word power = power_of(delta[0], of_taps, of_mixer), one = UP(1, GAIN_FRAC + 1 + POWER_FRAC);
        word gain = power ? TO(GAIN, sticky_quotient(one, power), GAIN_FRAC + 2) : GAIN_HIGH;
        pair scaled = times(residual, gain);
        descend(weight, PAIR_TO(CORRECTION, scaled, RESIDUAL_FRAC + GAIN_FRAC), direction);
    }
}
