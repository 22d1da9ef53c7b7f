#include "fixed.h"

enum { TERMS = TAPS * ORDERS * (ORDERS + 1) / 2, WEIGHTS = 2 * TERMS };

static inline int order_start(int k) { return TAPS * (k * (k + 1) / 2); }

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict basis, word *restrict weight,
         const word *restrict step) {
    for (long n = 0; n < samples; n++) {
        pair x = {tx[2 * n], tx[2 * n + 1]}, x2 = cmul3(x, x);
        word envelope = TO(ENVELOPE, dot(x, x), 2 * TX_FRAC + SHIFT);
        pair square = PAIR_TO(SQUARE, x2, 2 * TX_FRAC + SHIFT);
        memmove(basis + 1, basis, (2 * TERMS - 1) * sizeof(word));
        PUT(basis, TERMS, 0, PAIR_TO(BASIS, x, TX_FRAC));
        for (int k = 1; k < ORDERS; k++) {
            int below = order_start(k - 1), here = order_start(k);
            for (int j = 0; j < k; j++) {
                pair raised = times(GET(basis, TERMS, below + j * TAPS), envelope);
                PUT(basis, TERMS, here + j * TAPS, PAIR_TO(BASIS, raised, BASIS_FRAC + ENVELOPE_FRAC));
            }
            pair turned = cmul3(GET(basis, TERMS, here - TAPS), square);
            PUT(basis, TERMS, here + k * TAPS, PAIR_TO(BASIS, turned, BASIS_FRAC + SQUARE_FRAC));
        }

        pair total = {0, 0};
        for (int i = 0; i < TERMS; i++) {
            pair u = GET(basis, TERMS, i);
            total = add(total, cmul3(GET(weight, WEIGHTS, i), u));
            total = add(total, cmul3(GET(weight, WEIGHTS, TERMS + i), conjugate(u)));
        }
        pair estimate = PAIR_TO(ESTIMATE, total, WEIGHT_FRAC + BASIS_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate);
        out[2 * n] = residual.re;
        out[2 * n + 1] = residual.im;

        enum { CHANGE_FRAC = CORRECTION_FRAC + BASIS_FRAC };
        for (int k = 0; k < ORDERS; k++) {
            pair scaled = times(residual, step[k]);
            pair correction = PAIR_TO(CORRECTION, scaled, RESIDUAL_FRAC + STEP_FRAC);
            for (int i = order_start(k); i < order_start(k + 1); i++) {
                pair u = GET(basis, TERMS, i);
                pair w = GET(weight, WEIGHTS, i), change = cmul3(correction, conjugate(u));
                PUT(weight, WEIGHTS, i, PAIR_SUM_TO(WEIGHT, w, WEIGHT_FRAC, change, CHANGE_FRAC));
                w = GET(weight, WEIGHTS, TERMS + i), change = cmul3(correction, u);
                PUT(weight, WEIGHTS, TERMS + i, PAIR_SUM_TO(WEIGHT, w, WEIGHT_FRAC, change, CHANGE_FRAC));
            }
        }
    }
}
