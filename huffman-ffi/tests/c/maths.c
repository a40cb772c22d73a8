/* Rust's runtime has its own sqrt, fmod and floor, which never set errno. However this program is
 * linked, it must get the C library's. */

#include "test.h"
#include <errno.h>
#include <math.h>

int main(void)
{
    double (*volatile root)(double) = sqrt, (*volatile round_down)(double) = floor;
    double (*volatile rest)(double, double) = fmod;
    errno = 0;
    CHECK(isnan(root(-1)) && errno == EDOM);
    errno = 0;
    CHECK(isnan(rest(1, 0)));
#ifndef __MINGW32__ /* Its own fmod sets none either. */
    CHECK(errno == EDOM);
#endif
    CHECK(round_down(-0.5) == -1);

    uint8_t frame[32];
    size_t len;
    OK(huffman_compress(NULL, 0, frame, sizeof frame, &len));
    return 0;
}
