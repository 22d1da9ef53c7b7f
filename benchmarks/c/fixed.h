/* The presets' arithmetic in plain C: round down, half up or half to even, then saturate or wrap.
 *
 * formats.h, generated for each run, makes every size and format a constant. Nothing counts
 * overflows. So this is a limit for the datapaths, whose formats are data, and not a rival.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "formats.h"

typedef int64_t word;
typedef struct {
    word re, im;
} pair;

#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define UP(code, bits) ((code) * ((word)1 << (bits)))

enum { FLOOR, HALF_UP = 2, HALF_EVEN, LAG = 4 };

static inline word fit(word code, int drop, int rounding, int wraps, word low, word high) {
    if (drop <= 0) code = UP(code, -drop);
    else if (rounding == FLOOR) code >>= drop;
    else if (rounding == HALF_UP) code = (code + ((word)1 << (drop - 1))) >> drop;
    else code = (code + ((word)1 << (drop - 1)) - 1 + ((code >> drop) & 1)) >> drop;
    if (wraps) return ((code - low) & (high - low)) + low;
    return code < low ? low : code > high ? high : code;
}

/* A code with `frac` fraction bits, in the format of the signal NAME. */
#define TO(NAME, code, frac) \
    fit(code, (frac) - NAME##_FRAC, NAME##_ROUNDING, NAME##_WRAPS, NAME##_LOW, NAME##_HIGH)
#define PAIR_TO(NAME, z, frac) ((pair){TO(NAME, (z).re, frac), TO(NAME, (z).im, frac)})

/* a + b for codes with fa and fb fraction bits, in the format of NAME. */
#define SUM_TO(NAME, a, fa, b, fb) \
    TO(NAME, UP(a, MAX(fa, fb) - (fa)) + UP(b, MAX(fa, fb) - (fb)), MAX(fa, fb))
#define PAIR_SUM_TO(NAME, a, fa, b, fb) \
    ((pair){SUM_TO(NAME, (a).re, fa, (b).re, fb), SUM_TO(NAME, (a).im, fa, (b).im, fb)})

static inline pair cmul3(pair a, pair b) {
    word shared = b.re * (a.re + a.im);
    return (pair){shared - a.im * (b.re + b.im), shared + a.re * (b.im - b.re)};
}
static inline pair conjugate(pair a) { return (pair){a.re, -a.im}; }
static inline pair add(pair a, pair b) { return (pair){a.re + b.re, a.im + b.im}; }
static inline pair times(pair a, word b) { return (pair){a.re * b, a.im * b}; }
static inline word dot(pair a, pair b) { return a.re * b.re + a.im * b.im; }

/* State is one array for each signal: its real parts, then its imaginary parts. */
#define GET(array, size, i) ((pair){(array)[i], (array)[(size) + (i)]})
#define PUT(array, size, i, z) \
    do { pair put = (z); (array)[i] = put.re; (array)[(size) + (i)] = put.im; } while (0)

/* Move every line of a signal on. The head of each is then to be written. */
#define DELAY(array, size) memmove((array) + 1, array, (2 * (size) - 1) * sizeof(word))
#define PUSH(array, size, z) do { DELAY(array, size); PUT(array, size, 0, z); } while (0)

/* weight[i] += change, which has `frac` fraction bits. */
#define ADD_TO_WEIGHT(size, i, change, frac) do { \
    pair old = GET(weight, size, i), added = (change); \
    PUT(weight, size, i, PAIR_SUM_TO(WEIGHT, old, WEIGHT_FRAC, added, frac)); \
} while (0)

/* The whole digits, and below them a sticky bit for any remainder. */
static inline word sticky_root(word scaled) {
    word digits = (word)sqrt((double)scaled);
    digits -= digits * digits > scaled;
    digits += (digits + 1) * (digits + 1) <= scaled;
    return 2 * digits + (digits * digits != scaled);
}
static inline word sticky_quotient(word above, word below) {
    return 2 * (above / below) + (above % below != 0);
}

/* The residual, which also goes to `out`. */
static inline pair subtract(const word *rx, const word *dc, pair estimate, word *out) {
    enum { FRAC = MAX(RX_FRAC, DC_FRAC) };
    pair target = {UP(rx[0], FRAC - RX_FRAC) - UP(dc[0], FRAC - DC_FRAC),
                   UP(rx[1], FRAC - RX_FRAC) - UP(dc[1], FRAC - DC_FRAC)};
    pair negated = times(estimate, -1);
    pair residual = PAIR_SUM_TO(RESIDUAL, target, FRAC, negated, ESTIMATE_FRAC);
    PUT(out, 1, 0, residual);
    return residual;
}
