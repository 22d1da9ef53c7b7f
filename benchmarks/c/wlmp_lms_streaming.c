#include "fixed.h"

enum { LENGTH = TAPS + LAG };
#include "wlmp.h"
enum { WEIGHTS = 2 * LINES * TAPS };

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict error, word *restrict basis,
         word *restrict weight, const word *restrict step) {
    for (long n = 0; n < samples; n++) {
        advance(basis, GET(tx, 1, 2 * n));
        pair total = {0, 0};
        for (int line = 0; line < LINES; line++) {
            for (int m = 0; m < TAPS; m++) {
                int i = 2 * (line * TAPS + m);
                pair u = GET(basis, BASES, line * LENGTH + m);
                total = add(total, times(PAIR_TO(COEFFICIENT, GET(weight, WEIGHTS, i), WEIGHT_FRAC), u.re));
                total = add(total, times(PAIR_TO(COEFFICIENT, GET(weight, WEIGHTS, i + 1), WEIGHT_FRAC), u.im));
            }
        }
        pair estimate = PAIR_TO(ESTIMATE, total, COEFFICIENT_FRAC + BASIS_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);

        pair scaled = times(GET(error, LAG, LAG - 1), step[0]);
        pair correction = PAIR_TO(CORRECTION, scaled, ERROR_FRAC + STEP_FRAC);
        for (int k = 0; k < ORDERS; k++) {
            int frac = CORRECTION_FRAC + BASIS_FRAC + 2 * SHIFT * (ORDERS - 1 - k);
            for (int line = first_line(k); line < first_line(k + 1); line++) {
                for (int m = 0; m < TAPS; m++) {
                    int i = 2 * (line * TAPS + m);
                    pair late = GET(basis, BASES, line * LENGTH + LAG + m);
                    ADD_TO_WEIGHT(WEIGHTS, i, times(correction, late.re), frac);
                    ADD_TO_WEIGHT(WEIGHTS, i + 1, times(correction, late.im), frac);
                }
            }
        }
        PUSH(error, LAG, PAIR_TO(ERROR, residual, RESIDUAL_FRAC));
    }
}
