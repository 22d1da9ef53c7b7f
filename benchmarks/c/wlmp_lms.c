#include "fixed.h"

enum { LENGTH = TAPS };
#include "wlmp.h"
enum { WEIGHTS = 2 * BASES, CHANGE_FRAC = CORRECTION_FRAC + BASIS_FRAC };

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict basis, word *restrict weight,
         const word *restrict step) {
    for (long n = 0; n < samples; n++) {
        advance(basis, GET(tx, 1, 2 * n));
        pair total = {0, 0};
        for (int i = 0; i < BASES; i++) {
            pair u = GET(basis, BASES, i);
            total = add(total, cmul3(GET(weight, WEIGHTS, i), u));
            total = add(total, cmul3(GET(weight, WEIGHTS, BASES + i), conjugate(u)));
        }
        pair estimate = PAIR_TO(ESTIMATE, total, WEIGHT_FRAC + BASIS_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);

        for (int k = 0; k < ORDERS; k++) {
            pair scaled = times(residual, step[k]);
            pair correction = PAIR_TO(CORRECTION, scaled, RESIDUAL_FRAC + STEP_FRAC);
            for (int i = first_line(k) * TAPS; i < first_line(k + 1) * TAPS; i++) {
                pair u = GET(basis, BASES, i);
                ADD_TO_WEIGHT(WEIGHTS, i, cmul3(correction, conjugate(u)), CHANGE_FRAC);
                ADD_TO_WEIGHT(WEIGHTS, BASES + i, cmul3(correction, u), CHANGE_FRAC);
            }
        }
    }
}
