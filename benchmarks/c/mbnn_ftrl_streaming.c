#include "fixed.h"
#include "mbnn_stream.h"

enum { SLOTS = (56 + WEIGHTS - 1) / WEIGHTS * WEIGHTS, WANTED_FRAC = DESCENT_FRAC + GAIN_FRAC };
enum { POWER_FRAC = 2 * DESCENT_FRAC, LOST_FRAC = ACCUMULATOR_FRAC + LEAK_FRAC };
enum { CHANGE_FRAC = MAX(POWER_FRAC, LOST_FRAC), DIVISOR_FRAC = MAX(ROOT_FRAC, OFFSET_FRAC) };

static inline word clip(word value, word limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
}

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict error, word *restrict basis, word *restrict weight,
         word *restrict history, word *restrict mixer, word *restrict sensitivity,
         const word *restrict limit, word *restrict gain, word *restrict turn,
         word *restrict next_gain, word *restrict accumulator, const word *restrict leak,
         const word *restrict rate, const word *restrict offset) {
    for (long n = 0; n < samples; n++) {
        pair descent[WEIGHTS], oldest = GET(error, LAG, LAG - 1);
        for (int i = 0; i < TERMS; i++) {
            pair product = cmul3(oldest, conjugate(LATE(i)));
            descent[i] = PAIR_TO(DESCENT, product, ERROR_FRAC + BASIS_FRAC);
        }
        pair product = cmul3(oldest, conjugate(GET(sensitivity, LAG, LAG - 1)));
        descent[TERMS] = PAIR_TO(DESCENT, product, ERROR_FRAC + SENSITIVITY_FRAC);

        pair estimate = predict(GET(tx, 1, 2 * n), basis, weight, history, mixer, sensitivity);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);
        PUSH(error, LAG, PAIR_TO(ERROR, residual, RESIDUAL_FRAC));

        for (int i = 0; i < WEIGHTS; i++) {
            word most = UP(limit[i / TAPS % ORDERS], WANTED_FRAC - LIMIT_FRAC);
            pair wanted = times(descent[i], gain[i]), clipped = {clip(wanted.re, most), clip(wanted.im, most)};
            ADD_TO_WEIGHT(WEIGHTS, i, clipped, WANTED_FRAC);
        }

        int slot = turn[0] < SLOTS ? turn[0] : 0, i = slot % WEIGHTS, k = i / TAPS % ORDERS;
        turn[0] = (slot + 1) % SLOTS;
        gain[i] = next_gain[slot];
        word change = UP(dot(descent[i], descent[i]), CHANGE_FRAC - POWER_FRAC)
                    - UP(accumulator[i] * leak[0], CHANGE_FRAC - LOST_FRAC);
        accumulator[i] = SUM_TO(ACCUMULATOR, accumulator[i], ACCUMULATOR_FRAC, change, CHANGE_FRAC);
        word root = sticky_root(UP(accumulator[i], 2 * (ROOT_FRAC + 1) - ACCUMULATOR_FRAC));
        word divisor = UP(TO(ROOT, root, ROOT_FRAC + 2), DIVISOR_FRAC - ROOT_FRAC)
                     + UP(offset[k], DIVISOR_FRAC - OFFSET_FRAC);
        word above = UP(rate[k], GAIN_FRAC + 1 - RATE_FRAC + DIVISOR_FRAC);
        next_gain[slot] = divisor ? TO(GAIN, sticky_quotient(above, divisor), GAIN_FRAC + 2) : GAIN_HIGH;
    }
}
