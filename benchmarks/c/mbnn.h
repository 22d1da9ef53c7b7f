/* The basis of the MBNNs that have one mixer weight K. LENGTH is that of each order's delay line. */
enum { TERMS = TAPS * ORDERS, WEIGHTS = TERMS + 1, BASES = ORDERS * LENGTH };

static inline void advance(word *restrict basis, pair x, pair mixer, int mixer_frac) {
    pair image = cmul3(mixer, conjugate(x));
    pair mixed = PAIR_SUM_TO(MIXED, x, TX_FRAC, image, mixer_frac + TX_FRAC);
    word envelope = TO(ENVELOPE, dot(mixed, mixed), 2 * MIXED_FRAC + SHIFT);
    pair term = PAIR_TO(BASIS, mixed, MIXED_FRAC);
    PUSH(basis, BASES, term);
    for (int k = 1; k < ORDERS; k++) {
        pair raised = times(term, envelope);
        term = PAIR_TO(BASIS, raised, BASIS_FRAC + ENVELOPE_FRAC);
        PUT(basis, BASES, k * LENGTH, term);
    }
}
