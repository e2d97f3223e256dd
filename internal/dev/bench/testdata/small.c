/* Reads a count, a degree, and the coefficients of so many integer polynomials, constant term first.
 * Prints the seconds that FLINT takes for each: its square-free factors, and their roots to 16 digits. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#if __has_include(<flint/arb_fmpz_poly.h>)
#include <flint/acb.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <arb_fmpz_poly.h>
#endif

int main(void) {
    long count, degree, x;
    if (scanf("%ld %ld", &count, &degree) != 2) return 2;
    fmpz_poly_struct *inputs = calloc(count, sizeof *inputs);
    for (long n = 0; n < count; n++) {
        fmpz_poly_init(&inputs[n]);
        for (long power = 0; power <= degree; power++) {
            if (scanf("%ld", &x) != 1) return 2;
            fmpz_poly_set_coeff_si(&inputs[n], power, x);
        }
    }
    acb_ptr roots = _acb_vec_init(degree);
    double best = 1e9, total = 0;
    for (int run = 0; run < 3 && total < 2; run++) {
        clock_t begun = clock();
        for (long n = 0; n < count; n++) {
            fmpz_poly_factor_t parts;
            fmpz_poly_factor_init(parts);
            fmpz_poly_factor_squarefree(parts, &inputs[n]);
            for (long part = 0; part < parts->num; part++) arb_fmpz_poly_complex_roots(roots, &parts->p[part], 0, 55);
            fmpz_poly_factor_clear(parts);
        }
        double taken = (double)(clock() - begun) / CLOCKS_PER_SEC;
        total += taken;
        if (taken < best) best = taken;
    }
    printf("%g", best / count);
    return 0;
}
