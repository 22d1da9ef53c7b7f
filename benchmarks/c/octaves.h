/* What mbnn-live and mbnn-chain share: an error that is rounded to a power of two. */
#include "fixed.h"

enum { LOWEST = -13, HIGHEST = 2, SILENT = -5, CHANGE_BIAS = 21, PLACES = 15 };

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define AT_LIMIT(NAME, z) \
    ((z).re == NAME##_LOW || (z).re == NAME##_HIGH || (z).im == NAME##_LOW || (z).im == NAME##_HIGH)
#define PUSH_REAL(array, size, code) \
    do { memmove((array) + 1, array, ((size) - 1) * sizeof(word)); (array)[0] = (code); } while (0)

static inline word clamp(word code, word low, word high) {
    return code < low ? low : code > high ? high : code;
}
static inline int octave(word code, int frac, int lowest) {
    word size = code < 0 ? -code : code;
    return size ? clamp(63 - __builtin_clzll(size) - frac, lowest, HIGHEST) : lowest;
}
static inline int shared_octave(pair z, int frac) {
    return MAX(octave(z.re, frac, LOWEST), octave(z.im, frac, LOWEST));
}
static inline word digit(word part, int frac, int shared) {
    return octave(part, frac, LOWEST - 2) < shared - 1 ? 0 : part < 0 ? -1 : 1;
}
static inline pair waiting(pair z, int frac, word limit) {
    word bound = UP(limit, frac);
    return PAIR_TO(PENDING, ((pair){clamp(z.re, -bound, bound), clamp(z.im, -bound, bound)}), frac);
}
static inline pair change(pair turned, word places) {
    return times(turned, places < 0 ? 0 : UP(1, clamp(places, 0, PLACES)));
}
