#include "fixed.h"

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict basis, word *restrict weight,
         const word *restrict step) {
    for (long n = 0; n < samples; n++) {
        PUSH(basis, TAPS, PAIR_TO(BASIS, GET(tx, 1, 2 * n), TX_FRAC));
        pair total = {0, 0};
        for (int m = 0; m < TAPS; m++) total = add(total, cmul3(GET(weight, TAPS, m), GET(basis, TAPS, m)));
        pair estimate = PAIR_TO(ESTIMATE, total, WEIGHT_FRAC + BASIS_FRAC);
        pair scaled = times(subtract(rx + 2 * n, dc, estimate, out + 2 * n), step[0]);
        pair correction = PAIR_TO(CORRECTION, scaled, RESIDUAL_FRAC + STEP_FRAC);
        for (int m = 0; m < TAPS; m++) {
            pair change = cmul3(correction, conjugate(GET(basis, TAPS, m)));
            ADD_TO_WEIGHT(TAPS, m, change, CORRECTION_FRAC + BASIS_FRAC);
        }
    }
}
