/* The basis of both forms of the WLMP. LENGTH is that of each term's delay line. */
enum { LINES = ORDERS * (ORDERS + 1) / 2, BASES = LINES * LENGTH };

static inline int first_line(int k) { return k * (k + 1) / 2; }

static inline void advance(word *restrict basis, pair x) {
    pair x2 = cmul3(x, x), square = PAIR_TO(SQUARE, x2, 2 * TX_FRAC + SHIFT);
    word envelope = TO(ENVELOPE, dot(x, x), 2 * TX_FRAC + SHIFT);
    PUSH(basis, BASES, PAIR_TO(BASIS, x, TX_FRAC));
    for (int k = 1; k < ORDERS; k++) {
        int below = first_line(k - 1) * LENGTH, here = first_line(k) * LENGTH;
        for (int j = 0; j < k; j++) {
            pair raised = times(GET(basis, BASES, below + j * LENGTH), envelope);
            PUT(basis, BASES, here + j * LENGTH, PAIR_TO(BASIS, raised, BASIS_FRAC + ENVELOPE_FRAC));
        }
        pair turned = cmul3(GET(basis, BASES, here - LENGTH), square);
        PUT(basis, BASES, here + k * LENGTH, PAIR_TO(BASIS, turned, BASIS_FRAC + SQUARE_FRAC));
    }
}
