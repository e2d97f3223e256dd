// A user's program: it needs only weyl.h and the library. It exits with 1 if an answer is not the known one.

#define _POSIX_C_SOURCE 200809L

#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "weyl.h"

static atomic_int failures;

static void require(bool holds, int line, const char *what) {
	if (!holds) {
		fprintf(stderr, "client.c:%d: %s\n", line, what);
		failures++;
	}
}

#define CHECK(condition) require(condition, __LINE__, #condition)

// EXPECT checks the status of a result and a part of its message, and frees it.
#define EXPECT(call, wanted, part) \
	do { \
		const weyl_result *got = call; \
		require(got->status == wanted && strstr(got->message, part), __LINE__, got->message); \
		weyl_free(got); \
	} while (0)

static const weyl_array quadratic = {.text = "x^2 - 2"};

static bool starts(const char *s, const char *prefix) { return s && strncmp(s, prefix, strlen(prefix)) == 0; }

static void solve(void) {
	const char *numbers[] = {"-1", "-1", "0", "0", "0", "1"};
	const weyl_result *r = weyl_roots(&(weyl_array){.numbers = numbers, .length = 6}, &(weyl_options){.digits = 50});
	CHECK(r->status == WEYL_PROVED && r->degree == 5 && r->length == 5 && r->low == 5 && r->high == 5);
	CHECK(starts(r->roots[4].re, "1.1673039782614186842560458998548421807205603715254") && r->roots[4].real);
	CHECK(r->roots[4].re_double == 1.1673039782614187 && r->roots[0].im_double < 0 && !r->roots[0].real);
	weyl_free(r);

	r = weyl_real_roots(&(weyl_array){.text = "(x^2 - 2)^3*(x^2 + 1)"}, NULL);
	CHECK(r->status == WEYL_PROVED && r->length == 2 && r->roots[1].count == 3);
	CHECK(starts(r->roots[1].low, "1.41421356237309") && starts(r->roots[1].high, "1.41421356237309"));
	weyl_free(r);

	const double re[] = {0, -1, 1}, im[] = {1, -1, 0}; // (x - 1)(x - i)
	r = weyl_count(&(weyl_array){.re = re, .im = im, .length = 3}, &(weyl_options){.region = "upper"});
	CHECK(r->status == WEYL_PROVED && r->inside == 1 && r->on == 1 && r->outside == 0);
	weyl_free(r);
}

static void eigenvalues(void) {
	const double entries[] = {1, 2, 3, 4};
	const weyl_matrix a = {.entries = {.re = entries, .length = 4}, .order = 2};
	const size_t places[] = {0, 1};
	const weyl_matrix diagonal = {.entries = {.re = entries, .length = 2}, .order = 2, .rows = places, .columns = places};
	const weyl_result *r = weyl_eigenvalues(&a, NULL, &(weyl_options){.certificate = true});
	CHECK(r->status == WEYL_PROVED && r->length == 2 && starts(r->roots[1].re, "5.37228132326901"));
	EXPECT(weyl_verify_eigenvalues(r->certificate, &(weyl_matrix){.entries.text = "[1, 2; 3, 4]"}, NULL, NULL), WEYL_PROVED, "");
	EXPECT(weyl_verify_eigenvalues(r->certificate, &diagonal, NULL, NULL), WEYL_REJECTED, "");
	weyl_free(r);

	r = weyl_eigenvalues(&a, &diagonal, NULL); // 2x^2 - 6x - 2
	CHECK(r->status == WEYL_PROVED && r->length == 2 && starts(r->roots[1].re, "3.30277563773199"));
	weyl_free(r);
}

static void certify_and_verify(void) {
	const char *intervals[] = {"interval(-2, -1)", "interval(1, 3/2)"};
	const weyl_claim claim = {.entries = {.numbers = intervals, .length = 2}, .isolating = true};
	const weyl_result *r = weyl_certify(&quadratic, &claim, &(weyl_options){.certificate = true});
	CHECK(r->status == WEYL_PROVED && r->entries == 2 && !r->verdicts[1].fault && r->verdicts[1].root == 1);
	EXPECT(weyl_verify(r->certificate, &quadratic, &claim, NULL), WEYL_PROVED, "root");
	EXPECT(weyl_verify(r->certificate, &(weyl_array){.text = "x^2 - 3"}, NULL, NULL), WEYL_REJECTED, "");
	EXPECT(weyl_verify(r->certificate, NULL, NULL, &(weyl_options){.region = "disc(0, 1)"}), WEYL_REJECTED, "");
	weyl_free(r);

	r = weyl_certify(&quadratic, &(weyl_claim){.entries.text = "lo,hi\n-2,-1\n2,3\n"}, NULL);
	CHECK(r->status == WEYL_REJECTED && r->entries == 2 && starts(r->verdicts[1].fault, "wrong") && r->roots[1].missing == 1);
	weyl_free(r);
}

static void bad_arguments(void) {
	const double one[] = {1}, not_finite[] = {NAN, INFINITY, 1, 1};
	const char *holes[] = {"1", NULL};
	const size_t outside[] = {SIZE_MAX};
	EXPECT(weyl_roots(NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_real_roots(NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_count(NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_count(&quadratic, NULL), WEYL_INVALID, "region");
	EXPECT(weyl_eigenvalues(NULL, NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_certify(NULL, NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_certify(&quadratic, NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_verify(NULL, NULL, NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_verify("{", NULL, NULL, NULL), WEYL_INVALID, "malformed");
	EXPECT(weyl_verify_eigenvalues("{}", NULL, NULL, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_roots(&(weyl_array){0}, NULL), WEYL_INVALID, "no coefficients");
	EXPECT(weyl_roots(&(weyl_array){.length = 3}, NULL), WEYL_INVALID, "exactly one");
	EXPECT(weyl_roots(&(weyl_array){.text = "x", .re = one, .length = 1}, NULL), WEYL_INVALID, "exactly one");
	EXPECT(weyl_roots(&(weyl_array){.numbers = holes, .length = 2}, NULL), WEYL_INVALID, "NULL");
	EXPECT(weyl_roots(&(weyl_array){.re = one, .length = (size_t)-1}, NULL), WEYL_INVALID, "limit");
	EXPECT(weyl_roots(&(weyl_array){.numbers = holes, .length = 1000000000}, NULL), WEYL_INVALID, "limit");
	EXPECT(weyl_roots(&(weyl_array){.re = not_finite, .length = 3}, NULL), WEYL_INVALID, "finite");
	EXPECT(weyl_roots(&(weyl_array){.text = "x^1000000000000 - x - 1"}, NULL), WEYL_INVALID, "");
	EXPECT(weyl_roots(&(weyl_array){.text = "x^(10^30)"}, NULL), WEYL_INVALID, "");
	EXPECT(weyl_roots(&(weyl_array){.text = "\xff"}, NULL), WEYL_INVALID, "");
	EXPECT(weyl_roots(&quadratic, &(weyl_options){.digits = INT64_MAX}), WEYL_INVALID, "digits");
	EXPECT(weyl_roots(&quadratic, &(weyl_options){.timeout = NAN}), WEYL_INVALID, "timeout");
	EXPECT(weyl_roots(&quadratic, &(weyl_options){.reserved[7] = holes}), WEYL_INVALID, "zeroed");
	EXPECT(weyl_eigenvalues(&(weyl_matrix){0}, NULL, NULL), WEYL_INVALID, "no rows");
	EXPECT(weyl_eigenvalues(&(weyl_matrix){.entries = {.re = one, .length = 1}, .order = 2}, NULL, NULL), WEYL_INVALID, "square");
	EXPECT(weyl_eigenvalues(&(weyl_matrix){.entries.re = one, .order = (size_t)1 << 31}, NULL, NULL), WEYL_INVALID, "limit");
	EXPECT(weyl_eigenvalues(&(weyl_matrix){.entries = {.re = not_finite, .length = 4}, .order = 2}, NULL, NULL), WEYL_INVALID, "finite");
	const weyl_matrix sparse = {.entries = {.re = one, .length = 1}, .order = 2, .rows = outside, .columns = outside};
	EXPECT(weyl_eigenvalues(&sparse, NULL, NULL), WEYL_INVALID, "outside");
	EXPECT(weyl_certify(&quadratic, &(weyl_claim){.entries = {.re = not_finite, .length = 2}}, NULL), WEYL_INVALID, "finite");
	weyl_free(NULL);
}

static int stop_at_third_time(void *times) { return ++*(int *)times == 3; }

static void cancel(void) {
	const weyl_array slow = {.text = "mandelbrot(16)"};
	int times = 0;
	EXPECT(weyl_roots(&slow, &(weyl_options){.digits = 5000, .stop = stop_at_third_time, .stop_data = &times}), WEYL_UNDECIDED, "cancel");
	CHECK(times == 3);
	EXPECT(weyl_roots(&slow, &(weyl_options){.digits = 5000, .timeout = 0.05}), WEYL_UNDECIDED, "deadline");
}

static void *solve_often(void *thread) {
	for (int n = 1; n <= 200; n++) {
		const double root = 1000 * *(int *)thread + n, re[] = {-root * root, 0, 1};
		const weyl_result *r = weyl_roots(&(weyl_array){.re = re, .length = 3}, &(weyl_options){.digits = n % 2 ? 20 : 300, .timeout = 1000});
		CHECK(r->length == 2 && r->roots[1].re_double == root);
		weyl_free(r);
	}
	return NULL;
}

static void many_threads(void) {
	enum { count = 16 };
	pthread_t threads[count];
	int numbers[count];
	for (int i = 0; i < count; i++) {
		numbers[i] = i;
		CHECK(pthread_create(&threads[i], NULL, solve_often, &numbers[i]) == 0);
	}
	for (int i = 0; i < count; i++)
		pthread_join(threads[i], NULL);
}

static int round_down(void *unused) { return (void)unused, fesetround(FE_DOWNWARD); }

static void directed_rounding(void) {
	const weyl_options options = {.digits = 5000, .stop = round_down};
	const weyl_array p = {.text = "x^200 - x - 1"};
	const weyl_result *nearest = weyl_roots(&p, &(weyl_options){.digits = 5000});
	const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
	for (size_t i = 0; i < sizeof modes / sizeof *modes; i++) {
		fesetround(modes[i]);
		EXPECT(weyl_roots(&quadratic, &(weyl_options){.digits = 5000}), WEYL_PROVED, "2 roots");
		const weyl_result *r = weyl_roots(&p, &options);
		CHECK(fegetround() == modes[i] && r->status == WEYL_PROVED && strcmp(r->roots[0].re, nearest->roots[0].re) == 0);
		weyl_free(r);
	}
	weyl_free(nearest);
}

static void after_fork(void) {
	const weyl_result *before = weyl_roots(&quadratic, NULL);
	const pid_t child = fork();
	if (child == 0) {
		EXPECT(weyl_roots(&quadratic, NULL), WEYL_FORKED, "fork");
		weyl_free(before);
		_exit(failures > 0);
	}
	int status;
	CHECK(waitpid(child, &status, 0) == child && status == 0);
	weyl_free(before);
	EXPECT(weyl_roots(&quadratic, NULL), WEYL_PROVED, "2 roots");
}

int main(void) {
	solve();
	eigenvalues();
	certify_and_verify();
	bad_arguments();
	cancel();
	many_threads();
	directed_rounding();
	after_fork();
	return failures > 0;
}
