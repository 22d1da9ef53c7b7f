#include "octaves.h"

enum { NUDGES = 10 };
enum { TRUST_FRAC = 7, MEMORY = 9, BLOCK = 512, RESTART = 64, WEIGHTS = MARK_WORDS + 1 };
static const int start[] = STARTS, stop[] = STOPS;

#define LENGTH(k) MAX(stop[k], 3)

static inline pair whiten(const word *line, int size, int head, const word *taps) {
    pair sum = add(times(GET(line, size, head + 1), -taps[0]), times(GET(line, size, head + 2), taps[1]));
    return add(times(GET(line, size, head), UP(1, WHITENING_FRAC)), sum);
}

void run(long samples, const word *restrict tx, const word *restrict rx, word *restrict out,
         const word *restrict dc, const word *restrict whitening, const word *restrict boost,
         const word *restrict gain, word *restrict weight, word *restrict image, word *restrict mixer,
         word *restrict basis, word *restrict sensitivity, word *restrict error, word *restrict hold,
         word *restrict pending, word *restrict direction, word *restrict mantissa,
         word *restrict exponent, word *restrict worse, word *restrict harm, word *restrict loud,
         word *restrict level, word *restrict trust, word *restrict turn, word *restrict mark,
         word *restrict heading, word *restrict nudge) {
    enum { L = MANTISSA_WORDS, CHANGE_FRAC = PENDING_FRAC + CHANGE_BIAS };
    for (long n = 0; n < samples; n++) {
        DELAY(direction, DIRECTION_WORDS);
        for (int k = 0, head = 0; k <= ORDERS; head += k < ORDERS ? stop[k] : 0, k++)
            PUT(direction, DIRECTION_WORDS, head, GET(pending, PENDING_WORDS, (k + 1) * L - 1));

        pair c = GET(mantissa, L, L - 1);
        word learning = c.re || c.im, vote = 0;
        if (learning) {
            word scaled = UP(*level, TRUST_FRAC), pace = scaled + *trust, e = exponent[L - 1];
            if (nudge[NUDGES - 1])
                *trust = clamp(pace + nudge[NUDGES - 1], -UP(2, TRUST_FRAC), UP(12, TRUST_FRAC)) - scaled;
            *level = octave(*loud, LOUD_FRAC, LOWEST - 1);
            *loud = SUM_TO(LOUD, UP(*loud, MEMORY) - *loud, LOUD_FRAC + MEMORY, UP(1, e), MEMORY - LOWEST);
            e -= pace < 0 ? 0 : pace >> TRUST_FRAC;

            int i = 0, head = 0;
            for (int k = 0; k < ORDERS; head += stop[k++])
                for (int m = start[k]; m < stop[k]; m++, i++) {
                    pair turned = cmul3(c, conjugate(GET(direction, DIRECTION_WORDS, head + m)));
                    ADD_TO_WEIGHT(WEIGHTS, i, change(turned, e + gain[i]), CHANGE_FRAC);
                }
            ADD_TO_WEIGHT(WEIGHTS, i, change(c, e + gain[i]), CHANGE_BIAS);
            pair moved = change(cmul3(c, conjugate(GET(direction, DIRECTION_WORDS, head))), e + gain[i + 1]);
            PUT(image, 1, 0, PAIR_SUM_TO(IMAGE, GET(image, 1, 0), IMAGE_FRAC, moved, CHANGE_FRAC));
        }
        if (*harm < RESTART) {
            *harm = clamp(*harm + (worse[L - 1] ? learning : -learning), 0, RESTART);
        } else {
            *harm = (*harm + 1) % (2 * RESTART);
            memset(weight, 0, 2 * WEIGHTS * sizeof(word));
            image[0] = image[1] = 0;
        }
        if (learning && (*turn = (*turn + 1) % BLOCK) == 0) {
            word turned = 0, worth = 16;
            for (int i = 0; i < 2 * MARK_WORDS; i++) {
                word now = TO(MARK, weight[i + i / MARK_WORDS], WEIGHT_FRAC), fell = now < mark[i];
                turned += fell != heading[i];
                mark[i] = now, heading[i] = fell;
            }
            while (worth * MARK_WORDS > 256) worth /= 2;
            vote = (turned - MARK_WORDS) * worth + 4;
        }
        PUSH_REAL(nudge, NUDGES, vote);

        pair x = GET(tx, 1, 2 * n), received = GET(rx, 1, 2 * n);
        pair mirrored = cmul3(GET(mixer, MIXER_WORDS, MIXER_WORDS - 1), conjugate(x));
        pair mixed = PAIR_SUM_TO(MIXED, x, TX_FRAC, mirrored, MIXER_FRAC + TX_FRAC);
        PUSH(mixer, MIXER_WORDS, PAIR_TO(MIXER, GET(image, 1, 0), IMAGE_FRAC));
        word envelope = TO(ENVELOPE, dot(mixed, mixed) << *boost, 2 * MIXED_FRAC + SHIFT);
        DELAY(basis, BASIS_WORDS);
        pair term = PAIR_TO(BASIS, mixed, MIXED_FRAC), below = term;
        PUT(basis, BASIS_WORDS, 0, term);
        for (int k = 1, head = LENGTH(0); k < ORDERS; head += LENGTH(k), k++) {
            pair above = times(term, envelope - UP(2 * k, ENVELOPE_FRAC - SHIFT));
            pair lower = times(below, -k * (k - 1));
            below = term;
            term = PAIR_SUM_TO(BASIS, above, BASIS_FRAC + ENVELOPE_FRAC, lower, BASIS_FRAC + 2 * SHIFT);
            PUT(basis, BASIS_WORDS, head, term);
        }

        pair coefficient[WEIGHTS], paths = {0, 0}, total = {0, 0};
        for (int i = 0; i < WEIGHTS; i++)
            coefficient[i] = PAIR_TO(COEFFICIENT, GET(weight, WEIGHTS, i), WEIGHT_FRAC);
        for (int m = start[ORDERS - 1]; m < stop[ORDERS - 1]; m++)
            paths = add(paths, cmul3(coefficient[m], conjugate(GET(basis, BASIS_WORDS, m))));
        PUSH(sensitivity, 3, PAIR_TO(SENSITIVITY, paths, COEFFICIENT_FRAC + BASIS_FRAC));
        for (int k = 0, i = 0, head = 0; k < ORDERS; head += LENGTH(k), k++)
            for (int m = start[k]; m < stop[k]; m++)
                total = add(total, cmul3(coefficient[i++], GET(basis, BASIS_WORDS, head + m)));
        pair estimate = PAIR_SUM_TO(ESTIMATE, total, COEFFICIENT_FRAC + BASIS_FRAC,
                                    coefficient[WEIGHTS - 1], COEFFICIENT_FRAC);
        pair residual = subtract(rx + 2 * n, dc, estimate, out + 2 * n);
        PUSH(error, 3, residual);

        DELAY(pending, PENDING_WORDS);
        for (int k = 0, head = 0; k < ORDERS; head += LENGTH(k), k++) {
            pair line = whiten(basis, BASIS_WORDS, head, whitening);
            PUT(pending, PENDING_WORDS, k * L, waiting(line, BASIS_FRAC + WHITENING_FRAC, k ? 1 : 2));
        }
        pair slope = whiten(sensitivity, 3, 0, whitening);
        PUT(pending, PENDING_WORDS, ORDERS * L, waiting(slope, SENSITIVITY_FRAC + WHITENING_FRAC, 2));

        *hold = AT_LIMIT(TX, x) || AT_LIMIT(RX, received) ? TAPS + 2 : MAX(*hold - 1, 0);
        word heeded = !*hold && shared_octave(x, TX_FRAC) >= SILENT;
        enum { FRAC = RESIDUAL_FRAC + WHITENING_FRAC };
        pair white = whiten(error, 3, 0, whitening);
        int shared = shared_octave(white, FRAC);
        PUSH(mantissa, L, times((pair){digit(white.re, FRAC, shared), digit(white.im, FRAC, shared)}, heeded));
        PUSH_REAL(exponent, L, shared - LOWEST);
        PUSH_REAL(worse, L, shared_octave(residual, RESIDUAL_FRAC) > shared_octave(received, RX_FRAC));
    }
}
