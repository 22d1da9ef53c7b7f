#include "fixed.h"

enum { TERMS = TAPS * ORDERS, WEIGHTS = TERMS + 2 };

/* Both keep one more digit and a sticky bit. The presets need no bits dropped before either. */
static inline word root_of(word radicand) {
    word scaled = UP(radicand, 2 * (ROOT_FRAC + 1) - ACCUMULATOR_FRAC);
    return TO(ROOT, sticky_root(scaled), ROOT_FRAC + 2);
}

static inline word quotient_of(word dividend, word divisor) {
    if (divisor == 0) return dividend > 0 ? WEIGHT_HIGH : dividend < 0 ? WEIGHT_LOW : 0;
    word above = UP(dividend < 0 ? -dividend : dividend, WEIGHT_FRAC + 1 - LINEAR_FRAC + ROOT_FRAC);
    word size = sticky_quotient(above, divisor);
    return TO(WEIGHT, dividend < 0 ? -size : size, WEIGHT_FRAC + 2);
}

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, word *restrict history, word *restrict accumulator,
         word *restrict root, word *restrict linear, word *restrict weight,
         const word *restrict rate, const word *restrict threshold, const word *restrict offset) {
    for (long n = 0; n < samples; n++) {
        pair mixed[TAPS], basis[TERMS], total = {0, 0};
        word envelope[TAPS], gradient[2 * WEIGHTS];
        PUSH(history, TAPS, GET(tx, 1, 2 * n));

        pair k1 = GET(weight, WEIGHTS, TERMS), k2 = GET(weight, WEIGHTS, TERMS + 1);
        for (int m = 0; m < TAPS; m++) {
            pair x = GET(history, TAPS, m), z = add(cmul3(k1, x), cmul3(k2, conjugate(x)));
            mixed[m] = PAIR_TO(MIXED, z, WEIGHT_FRAC + TX_FRAC);
            envelope[m] = TO(ENVELOPE, dot(mixed[m], mixed[m]), 2 * MIXED_FRAC + SHIFT);
            basis[m] = PAIR_TO(BASIS, mixed[m], MIXED_FRAC);
            for (int i = m + TAPS; i < TERMS; i += TAPS) {
                pair raised = times(basis[i - TAPS], envelope[m]);
                basis[i] = PAIR_TO(BASIS, raised, BASIS_FRAC + ENVELOPE_FRAC);
            }
        }
        for (int i = 0; i < TERMS; i++) total = add(total, cmul3(GET(weight, WEIGHTS, i), basis[i]));
        pair estimate = PAIR_TO(ESTIMATE, total, WEIGHT_FRAC + BASIS_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);

        pair at_k1 = {0, 0}, at_k2 = {0, 0};
        for (int m = 0; m < TAPS; m++) {
            pair error = {0, 0}, x = GET(history, TAPS, m);
            word at_envelope = 0;
            for (int k = ORDERS - 1; k >= 0; k--) {
                int i = k * TAPS + m;
                pair direct = cmul3(residual, conjugate(GET(weight, WEIGHTS, i)));
                pair carried = times(error, envelope[m]);
                at_envelope += dot(error, basis[i]);
                error = PAIR_SUM_TO(BASIS_ERROR, direct, RESIDUAL_FRAC + WEIGHT_FRAC, carried,
                                    BASIS_ERROR_FRAC + ENVELOPE_FRAC);
            }
            pair through = times(mixed[m], TO(ENVELOPE_ERROR, at_envelope, BASIS_ERROR_FRAC + BASIS_FRAC));
            error = PAIR_SUM_TO(MIXED_ERROR, error, BASIS_ERROR_FRAC, through,
                                MIXED_FRAC + ENVELOPE_ERROR_FRAC + SHIFT - 1);
            at_k1 = add(at_k1, cmul3(error, conjugate(x)));
            at_k2 = add(at_k2, cmul3(error, x));
        }
        for (int i = 0; i < TERMS; i++) {
            pair g = cmul3(times(residual, -1), conjugate(basis[i]));
            PUT(gradient, WEIGHTS, i, PAIR_TO(GRADIENT, g, RESIDUAL_FRAC + BASIS_FRAC - 1));
        }
        at_k1 = times(at_k1, -1), at_k2 = times(at_k2, -1);
        PUT(gradient, WEIGHTS, TERMS, PAIR_TO(GRADIENT, at_k1, MIXED_ERROR_FRAC + TX_FRAC - 1));
        PUT(gradient, WEIGHTS, TERMS + 1, PAIR_TO(GRADIENT, at_k2, MIXED_ERROR_FRAC + TX_FRAC - 1));

        enum { STEP = RATE_FRAC + GRADIENT_FRAC, PULL = ROOT_FRAC + WEIGHT_FRAC, BOTH = MAX(STEP, PULL) };
        for (int i = 0; i < 2 * WEIGHTS; i++) {
            int k = i % WEIGHTS < TERMS ? i % WEIGHTS / TAPS : 0;
            word g = gradient[i], old_root = root[i];
            accumulator[i] = SUM_TO(ACCUMULATOR, accumulator[i], ACCUMULATOR_FRAC, g * g, 2 * GRADIENT_FRAC);
            root[i] = root_of(accumulator[i]);
            word change = UP(rate[k] * g, BOTH - STEP) - UP((root[i] - old_root) * weight[i], BOTH - PULL);
            word s = linear[i] = SUM_TO(LINEAR, linear[i], LINEAR_FRAC, change, BOTH);
            word clipped = s > threshold[k] ? threshold[k] : s < -threshold[k] ? -threshold[k] : s;
            weight[i] = quotient_of(clipped - s, root[i] + offset[k]);
        }
    }
}
