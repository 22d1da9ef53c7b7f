/* What both forms of the proportionate, normalised update share. */
enum { OF_TAPS = DIRECTION_FRAC + BASIS_FRAC, OF_MIXER = DIRECTION_FRAC + SENSITIVITY_FRAC };

/* Writes q u, and returns q |u|^2. */
static inline word weigh(pair u, int frac, word shift, pair *direction) {
    pair moved = {UP(u.re, shift), UP(u.im, shift)};
    *direction = PAIR_TO(DIRECTION, moved, frac + 24);
    return dot(*direction, u);
}

static inline word power_of(word delta, word of_taps, word of_mixer) {
    enum { FRAC = MAX(OF_TAPS, OF_MIXER) };
    word shares = UP(of_taps, FRAC - OF_TAPS) + UP(of_mixer, FRAC - OF_MIXER);
    return SUM_TO(POWER, delta, POWER_FRAC, shares, FRAC);
}

static inline void descend(word *restrict weight, pair correction, const pair *direction) {
    for (int i = 0; i < WEIGHTS; i++) {
        pair change = cmul3(correction, conjugate(direction[i]));
        ADD_TO_WEIGHT(WEIGHTS, i, change, CORRECTION_FRAC + DIRECTION_FRAC);
    }
}
