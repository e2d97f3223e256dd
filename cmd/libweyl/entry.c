// The entry points. They are in C because the child of a fork must not enter Go at all: it has
// lost the runtime's threads, and would wait for them for ever.
//
// They also give Go the default floating-point environment, on which the proofs rest. The caller
// may round in one direction, flush tiny numbers to zero, or trap on an overflow.

#include <fenv.h>
#include <stdlib.h>

#include "_cgo_export.h"

static bool forked;

#ifndef _WIN32
#include <pthread.h>

static void note_fork(void) { forked = true; }

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(NULL, NULL, note_fork); }
#endif

static void leave_environment(fenv_t *saved) {
	fegetenv(saved);
	fesetenv(FE_DFL_ENV);
}

// Go's constructor runs between these two. It starts the thread from which its others inherit their environment.
static fenv_t at_loading;

__attribute__((constructor(101))) static void before_go(void) { leave_environment(&at_loading); }

__attribute__((constructor)) static void after_go(void) { fesetenv(&at_loading); }

static const weyl_result after_fork = {
	.status = WEYL_FORKED,
	.message = "weyl was loaded before a fork, and cannot run in the child: load it after the fork, or start a new process",
	.degree = -1,
	.high = -1,
};

static const weyl_result no_memory = {.status = WEYL_FAILED, .message = "no memory for the result", .degree = -1, .high = -1};

#define ENTER(call) \
	if (forked) \
		return &after_fork; \
	fenv_t callers; \
	leave_environment(&callers); \
	const weyl_result *result = call; \
	fesetenv(&callers); \
	return result ? result : &no_memory

const weyl_result *weyl_roots(const weyl_array *p, const weyl_options *o) { ENTER(weylGoRoots(p, o)); }

const weyl_result *weyl_real_roots(const weyl_array *p, const weyl_options *o) { ENTER(weylGoRealRoots(p, o)); }

const weyl_result *weyl_count(const weyl_array *p, const weyl_options *o) { ENTER(weylGoCount(p, o)); }

const weyl_result *weyl_eigenvalues(const weyl_matrix *a, const weyl_matrix *b, const weyl_options *o) {
	ENTER(weylGoEigenvalues(a, b, o));
}

const weyl_result *weyl_certify(const weyl_array *p, const weyl_claim *claim, const weyl_options *o) {
	ENTER(weylGoCertify(p, claim, o));
}

const weyl_result *weyl_verify(const char *certificate, const weyl_array *p, const weyl_claim *claim, const weyl_options *o) {
	ENTER(weylGoVerify(certificate, p, claim, o));
}

const weyl_result *weyl_verify_eigenvalues(const char *certificate, const weyl_matrix *a, const weyl_matrix *b,
                                           const weyl_options *o) {
	ENTER(weylGoVerifyEigenvalues(certificate, a, b, o));
}

void weyl_free(const weyl_result *result) {
	if (result != &after_fork && result != &no_memory)
		free((void *)result);
}
