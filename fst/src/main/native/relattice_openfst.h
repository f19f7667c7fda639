/* The C interface that Java calls through JNA. No exception, signal or exit crosses it.
 *
 * A function returns RL_OK or the kind of its failure, which rl_last_error() describes. Machines
 * never change, so any thread may use a handle until it is freed.
 *
 * A "sequence" is a file of entries, each an int32 length, a key and a vector FST. */
#ifndef RELATTICE_OPENFST_H_
#define RELATTICE_OPENFST_H_

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct rl_fst rl_fst;

enum rl_status { RL_OK, RL_FAILED, RL_OUT_OF_MEMORY, RL_OUT_OF_TIME, RL_CRASHED, RL_TOO_LARGE };
enum rl_operation { RL_REMOVE_EPSILONS, RL_DETERMINIZE, RL_MINIMIZE };

/* The message of this thread's last failure. */
const char *rl_last_error(void);

/* The bytes must be a valid vector FST: they are read in this process. */
int rl_from_bytes(const char *bytes, int64_t size, rl_fst **result);
int rl_to_bytes(const rl_fst *fst, char **bytes, int64_t *size);
void rl_free_bytes(char *bytes);
void rl_free(rl_fst *fst);

/* Composes with failure transitions on the right, whose standard arcs must be sorted by input.
 * Gives RL_TOO_LARGE rather than more than most_arcs arcs. */
int rl_compose_failure(const rl_fst *left, const rl_fst *right, int32_t failure_label,
                       int64_t most_arcs, rl_fst **result);

/* The rest may crash or never end on some input, and so run in a child process that is limited to
 * that many megabytes and seconds of processor time. */
int rl_apply(const rl_fst *fst, int operation, int64_t megabytes, int64_t seconds, rl_fst **result);
int rl_compose(const rl_fst *left, const rl_fst *right, int64_t megabytes, int64_t seconds,
               rl_fst **result);

/* Turns a FAR, or an FST of any registered type, into a sequence. A lone FST has an empty key. */
int rl_unpack(const char *source, const char *sequence, int64_t megabytes, int64_t seconds);

/* Turns a sequence into a FAR of that FST type. Its keys must be in order. */
int rl_pack(const char *sequence, const char *type, const char *far, int64_t megabytes,
            int64_t seconds);

/* Turns a file with one vector FST into one of that type. */
int rl_convert(const char *source, const char *type, const char *target, int64_t megabytes,
               int64_t seconds);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
