#include "fixed.h"

enum { LENGTH = TAPS + LAG };

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict error, word *restrict basis,
         word *restrict weight, const word *restrict step) {
    for (long n = 0; n < samples; n++) {
        PUSH(basis, LENGTH, PAIR_TO(BASIS, GET(tx, 1, 2 * n), TX_FRAC));
        pair total = {0, 0};
        for (int m = 0; m < TAPS; m++) {
            pair coefficient = PAIR_TO(COEFFICIENT, GET(weight, TAPS, m), WEIGHT_FRAC);
            total = add(total, cmul3(coefficient, GET(basis, LENGTH, m)));
        }
        pair estimate = PAIR_TO(ESTIMATE, total, COEFFICIENT_FRAC + BASIS_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);

        pair scaled = times(GET(error, LAG, LAG - 1), step[0]);
        pair correction = PAIR_TO(CORRECTION, scaled, ERROR_FRAC + STEP_FRAC);
        for (int m = 0; m < TAPS; m++) {
            pair change = cmul3(correction, conjugate(GET(basis, LENGTH, LAG + m)));
            ADD_TO_WEIGHT(TAPS, m, change, CORRECTION_FRAC + BASIS_FRAC);
        }
        PUSH(error, LAG, PAIR_TO(ERROR, residual, RESIDUAL_FRAC));
    }
}
