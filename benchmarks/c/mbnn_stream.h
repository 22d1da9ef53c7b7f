/* The network that the streaming MBNNs share. */
enum { LENGTH = TAPS + LAG - 1, MIXERS = ORDERS + 3 };
#include "mbnn.h"

/* Before `predict`: the regressor of tap i that belongs to the oldest error. */
#define LATE(i) GET(basis, BASES, (i) / TAPS * LENGTH + LAG - 1 + (i) % TAPS)

static inline pair predict(pair x, word *restrict basis, const word *restrict weight,
                           word *restrict history, word *restrict mixer, word *restrict sensitivity) {
    advance(basis, x, GET(mixer, MIXERS, MIXERS - 1), COEFFICIENT_FRAC);
    PUSH(history, TAPS, x);
    pair coefficient[WEIGHTS], paths = {0, 0}, total = {0, 0};
    for (int i = 0; i < WEIGHTS; i++) coefficient[i] = PAIR_TO(COEFFICIENT, GET(weight, WEIGHTS, i), WEIGHT_FRAC);
    PUSH(mixer, MIXERS, coefficient[TERMS]);
    for (int m = 0; m < TAPS; m++) paths = add(paths, cmul3(coefficient[m], conjugate(GET(history, TAPS, m))));
    PUSH(sensitivity, LAG, PAIR_TO(SENSITIVITY, paths, COEFFICIENT_FRAC + TX_FRAC));
    for (int k = 0; k < ORDERS; k++) {
        for (int m = 0; m < TAPS; m++) {
            total = add(total, cmul3(coefficient[k * TAPS + m], GET(basis, BASES, k * LENGTH + m)));
        }
    }
    return PAIR_TO(ESTIMATE, total, COEFFICIENT_FRAC + BASIS_FRAC);
}
