/* With an amplifier. formats.h gives FIRSTS and GAPS for the clusters, and the lags. */
#include "octaves.h"

enum { TRUST_FRAC = 7, MEMORY = 9, BLOCK = 512, RESTART = 64, CLEARING = -16, HOLD = 5 };
enum { M = WEIGHT_WORDS, I = IMAGE_WORDS, C = CURVE_WORDS, R = DISTORTION_WORDS, ALL = MARK_WORDS };
enum { SENSED = TRAIL_WORDS, CHANGE_FRAC = PENDING_FRAC + CHANGE_BIAS };
static const int first[] = FIRSTS, gap[] = GAPS;

typedef struct {
    pair digits;
    int exponent;
} error_t;

#define EARLIER(ring, size, delay) GET(ring, size, (*head - (delay)) & ((size) - 1))
#define ENTER(ring, size, z) PUT(ring, size, *head & ((size) - 1), z)
#define LEARN(NAME, array, i, turned, places, frac) do { \
    pair old = GET(array, NAME##_WORDS, i), added = change(turned, places); \
    PUT(array, NAME##_WORDS, i, PAIR_SUM_TO(NAME, old, NAME##_FRAC, added, frac)); \
} while (0)
#define CLEAR(NAME, array) memset(array, 0, 2 * NAME##_WORDS * sizeof(word))
#define VOTE(NAME, array, from, turned) \
    for (int part = 0; part < 2; part++) \
        for (int i = 0; i < NAME##_WORDS; i++) { \
            int at = part * ALL + (from) + i; \
            word now = TO(MARK, array[part * NAME##_WORDS + i], NAME##_FRAC), fell = now < mark[at]; \
            turned += fell != heading[at]; \
            mark[at] = now, heading[at] = fell; \
        }
/* Leaves the whitened word in `out`, with HALF_FRAC + WHITENING_FRAC fraction bits. */
#define WHITEN(out, z, frac, line, HALF, half_line) do { \
    pair half = PAIR_TO(HALF, filtered(z, line, whitening), (frac) + WHITENING_FRAC); \
    out = times(filtered(half, half_line, whitening + 2), UP(1, *boost)); \
    PUSH(line, 2, z); \
    PUSH(half_line, 2, half); \
} while (0)

static inline pair filtered(pair z, const word *line, const word *taps) {
    pair tail = add(times(GET(line, 2, 0), -taps[0]), times(GET(line, 2, 1), taps[1]));
    return add(times(z, UP(1, WHITENING_FRAC)), tail);
}
static inline error_t rounded(pair z, int frac, word heeded) {
    int shared = shared_octave(z, frac);
    pair digits = {digit(z.re, frac, shared), digit(z.im, frac, shared)};
    return (error_t){times(digits, heeded), shared - LOWEST};
}
static inline word nudged(word pace, word level, word least, word turned, int voters, int most, int bias) {
    pace -= bias + (turned - voters) * (most / MAX(voters, 12));
    return MAX(MIN(pace, UP(level + LOWEST + 2, TRUST_FRAC)), UP(least - 24, TRUST_FRAC));
}

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, const word *restrict leak, const word *restrict crest,
         const word *restrict centre,
#if COUPLING_WORDS
         const word *restrict coupling,
#endif
         const word *restrict scale, const word *restrict backoff, word *restrict fed,
         word *restrict image, word *restrict curve, word *restrict fed_pending,
         word *restrict basis_pending, const word *restrict headroom, const word *restrict whitening,
         const word *restrict boost, word *restrict weight, word *restrict sent,
#if PAST_WORDS
         word *restrict past,
#endif
         word *restrict recent, word *restrict recent_half, word *restrict pending,
         word *restrict direction,
#if DISTORTION_WORDS
         const word *restrict middle, word *restrict offset, word *restrict distortion,
         word *restrict term_pending,
#else
         word *restrict offset,
#endif
         const word *restrict gain, const word *restrict least, word *restrict head,
         word *restrict hold, word *restrict error, word *restrict error_half, word *restrict trail,
         word *restrict trail_exponent, word *restrict tap_digits, word *restrict tap_size,
         word *restrict tx_digits, word *restrict tx_size, word *restrict rx_digits,
         word *restrict rx_size, word *restrict loud, word *restrict level, word *restrict pace,
         word *restrict turn, word *restrict mark, word *restrict heading, word *restrict harm) {
    enum { RING = RX_SIZE_WORDS, TX_RING = TX_SIZE_WORDS, FED_RING = FED_PENDING_WORDS };
    for (long n = 0; n < samples; n++) {
        pair x = GET(tx, 1, 2 * n), received = GET(rx, 1, 2 * n);
        *hold = AT_LIMIT(RX, received) ? HOLD : MAX(*hold - 1, 0);
        word heeded = !*hold && shared_octave(x, TX_FRAC) >= SILENT;

        PUSH(fed, I, x);
        pair mirrored = {0, 0};
        for (int j = 0; j < I; j++) {
            pair mixer = PAIR_TO(MIXER, GET(image, I, j), IMAGE_FRAC);
            mirrored = add(mirrored, cmul3(mixer, conjugate(GET(fed, I, j))));
        }
        pair direct = add(GET(fed, I, LEAD), times(GET(leak, 1, 0), UP(1, TX_FRAC - LEAK_FRAC)));
        pair mixed = PAIR_SUM_TO(MIXED, direct, TX_FRAC, mirrored, MIXER_FRAC + TX_FRAC);
        word power = MIN(dot(mixed, mixed), UP(*crest, 2 * MIXED_FRAC - CREST_FRAC));
        word envelope = TO(ENVELOPE, power, 2 * MIXED_FRAC), basis[C + 1] = {UP(1, BASIS_FRAC)};
        pair bent = {0, 0};
        for (int k = 0; k < C; k++) {
            word above = (envelope - UP(centre[k], ENVELOPE_FRAC - CENTRE_FRAC)) * basis[k];
#if COUPLING_WORDS
            if (k) above -= UP(coupling[k - 1] * basis[k - 1], ENVELOPE_FRAC - COUPLING_FRAC);
#endif
            basis[k + 1] = TO(BASIS, UP(above, scale[k]), ENVELOPE_FRAC + BASIS_FRAC + 3);
            bent = add(bent, times(PAIR_TO(BEND, GET(curve, C, k), CURVE_FRAC), basis[k + 1]));
        }
        pair mean = {UP(1, BACKOFF_FRAC) - *backoff, 0};
        pair amplifier = PAIR_SUM_TO(AMPLIFIER, mean, BACKOFF_FRAC, bent, BEND_FRAC + BASIS_FRAC);
        pair u = PAIR_TO(AMPLIFIED, cmul3(amplifier, mixed), AMPLIFIER_FRAC + MIXED_FRAC);

        PUSH(sent, M, u);
#if PAST_WORDS
        for (int c = 1; c < CLUSTERS; c++) PUT(sent, M, first[c], EARLIER(past, PAST_WORDS, gap[c]));
        ENTER(past, PAST_WORDS, u);
#endif
        enum { ECHO_FRAC = COEFFICIENT_FRAC + AMPLIFIED_FRAC };
        pair echo = {0, 0};
        for (int i = 0; i < M; i++)
            echo = add(echo, cmul3(PAIR_TO(COEFFICIENT, GET(weight, M, i), WEIGHT_FRAC), GET(sent, M, i)));
        echo = times(echo, UP(1, *headroom));
        pair total = add(echo, times(GET(offset, 1, 0), UP(1, ECHO_FRAC - OFFSET_FRAC)));
#if DISTORTION_WORDS
        pair heard = PAIR_TO(HEARD, echo, ECHO_FRAC);
        word excess = SUM_TO(EXCESS, dot(heard, heard), 2 * HEARD_FRAC, -*middle, MIDDLE_FRAC);
        pair term[] = {PAIR_TO(TERM, times(heard, excess), HEARD_FRAC + EXCESS_FRAC),
                       PAIR_TO(TERM, conjugate(heard), HEARD_FRAC)};
        for (int i = 0; i < R; i++) {
            pair product = cmul3(PAIR_TO(FLAW, GET(distortion, R, i), DISTORTION_FRAC), term[i]);
            total = add(total, times(product, UP(1, ECHO_FRAC - FLAW_FRAC - TERM_FRAC)));
        }
#endif
        pair estimate = PAIR_TO(ESTIMATE, total, ECHO_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n), white, back = {0, 0};

        WHITEN(white, residual, RESIDUAL_FRAC, error, ERROR_HALF, error_half);
        error_t of_taps = rounded(white, ERROR_HALF_FRAC + WHITENING_FRAC, heeded);
        error_t of_rx = rounded(residual, RESIDUAL_FRAC, heeded);
        PUSH(trail, SENSED, of_rx.digits);
        PUSH_REAL(trail_exponent, SENSED, of_rx.exponent);
        for (int i = 0; i < SENSED; i++) {
            pair tap = PAIR_TO(BACKWARD, GET(weight, M, LAST_SENSED - i), WEIGHT_FRAC);
            back = add(back, times(cmul3(GET(trail, SENSED, i), conjugate(tap)), UP(1, trail_exponent[i])));
        }
        error_t of_tx = rounded(back, BACKWARD_FRAC - LOWEST, 1);
        word slowing = MAX(level[1] + LOWEST - (MAX(pace[0], pace[1]) >> TRUST_FRAC), 0);
        word sizes[] = {of_taps.exponent - MAX(level[0] + LOWEST - (pace[0] >> TRUST_FRAC), 0),
                        MIN(of_tx.exponent - slowing, level[1] + 3), MIN(of_rx.exponent - slowing, level[1] + 3)};
        for (int i = 0; i < 3; i++) sizes[i] = *harm >= RESTART ? CLEARING : MAX(sizes[i], -8);

        if (heeded && (*turn = (*turn + 1) % BLOCK) == 0) {
            word taps = 0, others = 0;
            VOTE(WEIGHT, weight, 0, taps)
            VOTE(IMAGE, image, M, others)
            VOTE(CURVE, curve, M + I, others)
            VOTE(OFFSET, offset, M + I + C, others)
#if DISTORTION_WORDS
            VOTE(DISTORTION, distortion, ALL - R, others)
#endif
            pace[0] = nudged(pace[0], level[0], least[0], taps, M, 256, 4);
            pace[1] = nudged(pace[1], level[1], least[1], others, ALL - M, 128, 8);
        }
        for (int g = 0; heeded && g < 2; g++) {
            word share = UP(1, g ? of_rx.exponent : of_taps.exponent);
            level[g] = octave(loud[g], LOUD_FRAC, LOWEST) - LOWEST;
            loud[g] = SUM_TO(LOUD, UP(loud[g], MEMORY) - loud[g], LOUD_FRAC + MEMORY, share, MEMORY - LOWEST);
        }
        int wild = shared_octave(estimate, ESTIMATE_FRAC) >= 1 && shared_octave(residual, RESIDUAL_FRAC) >= 1;
        *harm = wild || *harm >= RESTART ? (*harm + 1) % (2 * RESTART) : MAX(*harm - 1, 0);

        DELAY(direction, M);
        for (int c = 0; c < CLUSTERS; c++)
            PUT(direction, M, first[c], EARLIER(pending, PENDING_WORDS, TAP_LAG + gap[c]));
        int at = (*head - TAP_LAG) & (RING - 1);
        pair digits = GET(tap_digits, RING, at);
        word size = tap_size[at];
        if (size == CLEARING) CLEAR(WEIGHT, weight);
        else for (int i = 0; i < M; i++)
            LEARN(WEIGHT, weight, i, cmul3(digits, conjugate(GET(direction, M, i))), size + gain[i], CHANGE_FRAC);

        digits = GET(rx_digits, RING, at), size = rx_size[at];
        if (size == CLEARING) CLEAR(OFFSET, offset);
        else LEARN(OFFSET, offset, 0, digits, size + gain[M + I + C], CHANGE_BIAS);
#if DISTORTION_WORDS
        if (size == CLEARING) CLEAR(DISTORTION, distortion);
        else for (int i = 0; i < R; i++) {
            pair turned = cmul3(digits, conjugate(GET(term_pending, R * RING, i * RING + at)));
            LEARN(DISTORTION, distortion, i, turned, size + gain[ALL - R + i], CHANGE_FRAC);
        }
        for (int i = 0; i < R; i++)
            PUT(term_pending, R * RING, i * RING + (*head & (RING - 1)), waiting(term[i], TERM_FRAC + 1, 2));
#endif

        at = (*head - TX_LAG) & (TX_RING - 1);
        digits = GET(tx_digits, TX_RING, at), size = tx_size[at];
        if (size == CLEARING) {
            CLEAR(IMAGE, image);
            CLEAR(CURVE, curve);
        } else {
            for (int j = 0; j < I; j++) {
                pair turned = cmul3(digits, conjugate(EARLIER(fed_pending, FED_RING, TX_REACH + j)));
                LEARN(IMAGE, image, j, turned, size + gain[M + j], CHANGE_FRAC);
            }
            error_t along = rounded(cmul3(digits, EARLIER(fed_pending, FED_RING, TX_REACH + LEAD)), PENDING_FRAC, 1);
            for (int k = 0; k < C; k++) {
                word slope = basis_pending[k * FED_RING + ((*head - TX_REACH) & (FED_RING - 1))];
                word places = size + along.exponent + LOWEST + gain[M + I + k];
                LEARN(CURVE, curve, k, times(along.digits, slope), places, CHANGE_FRAC);
            }
        }

        ENTER(tap_digits, RING, of_taps.digits);
        ENTER(tx_digits, TX_RING, of_tx.digits);
        ENTER(rx_digits, RING, of_rx.digits);
        tap_size[*head & (RING - 1)] = sizes[0];
        tx_size[*head & (TX_RING - 1)] = sizes[1];
        rx_size[*head & (RING - 1)] = sizes[2];
        WHITEN(white, u, AMPLIFIED_FRAC, recent, RECENT_HALF, recent_half);
        ENTER(pending, PENDING_WORDS, waiting(white, RECENT_HALF_FRAC + WHITENING_FRAC, 2));
        ENTER(fed_pending, FED_RING, waiting(conjugate(x), TX_FRAC + 1, 2));
        for (int k = 0; k < C; k++) {
            pair half = waiting((pair){basis[k + 1], 0}, BASIS_FRAC + 1, 2);
            basis_pending[k * FED_RING + (*head & (FED_RING - 1))] = half.re;
        }
        *head = (*head + 1) & (MAX(FED_RING, PENDING_WORDS) - 1);
    }
}
