// orbital-crossover: certified optimal bases of linear programs.
//
// Arrays and codes are those of HiGHS's C API, with its default integers of 32 bits. An array that starts with `col_`
// has `num_col` entries, one with `row_` has `num_row`, and `a_index` and `a_value` have `num_nz`. No pointer is kept.
// A null pointer, a length that is not the model's or a bad index gives ORBX_ERROR, and `orbx_message` says why.
// Handles are independent, and each takes one call at a time, but for `orbx_cancel`.
//
// This file is generated from the library's source by cbindgen.

#ifndef ORBX_H
#define ORBX_H

// The call has failed, and `orbx_message` says why.
#define ORBX_ERROR -1

// The call has done its job.
#define ORBX_OK 0

// A limit has ended the call.
#define ORBX_WARNING 1

#define ORBX_MINIMIZE 1

#define ORBX_MAXIMIZE -1

#define ORBX_COLWISE 1

#define ORBX_ROWWISE 2

// Nonbasic at its lower bound. A row's status refers to its activity.
#define ORBX_BASIS_LOWER 0

#define ORBX_BASIS_BASIC 1

#define ORBX_BASIS_UPPER 2

// Free and nonbasic, at zero.
#define ORBX_BASIS_ZERO 3

// Taken, and never given: at the lower bound if there is one, else at the upper, else at zero.
#define ORBX_BASIS_NONBASIC 4

// There has been no run on this model.
#define ORBX_MODEL_NOTSET 0

// No result has passed the certificate.
#define ORBX_MODEL_SOLVE_ERROR 4

#define ORBX_MODEL_OPTIMAL 7

#define ORBX_MODEL_INFEASIBLE 8

#define ORBX_MODEL_UNBOUNDED 10

#define ORBX_MODEL_TIME_LIMIT 13

// `orbx_check` has rejected the basis, which tells nothing of the model.
#define ORBX_MODEL_UNKNOWN 15

#define ORBX_MODEL_INTERRUPT 17

#define ORBX_MODEL_MEMORY_LIMIT 18

// A model with its options and its last result.
typedef struct Orbx Orbx;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "0.1.0".
const char *orbx_version(void);

// 1 if HiGHS is built in. Otherwise 0, and `orbx_solve` uses our own simplex.
int orbx_has_highs(void);

// A handle with no model, and the default options.
struct Orbx *orbx_create(void);

// Frees a handle, which may be null. It waits for any HiGHS that a limit has left winding down, of this handle or
// another, so destroy every handle before the program exits.
void orbx_destroy(struct Orbx *orbx);

// Why the last call has failed or warned, or why `orbx_check` has rejected a basis; otherwise "". The text lasts
// until the next call on the handle that returns a code.
const char *orbx_message(const struct Orbx *orbx);

// Ends the run that is under way on this handle, or else the next one, with `ORBX_MODEL_INTERRUPT`. It may be called
// from any thread, and from a signal handler. It leaves the message as it is.
int orbx_cancel(struct Orbx *orbx);

// Copies an LP into the handle, with the arguments of `Highs_passLp`. `a_start` has an entry for each column, or under
// `ORBX_ROWWISE` for each row. Entries in one place add up, and a bound of 1e20 or more is infinite. After an error
// the handle has no model.
int orbx_pass_lp(struct Orbx *orbx,
                 int num_col,
                 int num_row,
                 int num_nz,
                 int a_format,
                 int sense,
                 double offset,
                 const double *col_cost,
                 const double *col_lower,
                 const double *col_upper,
                 const double *row_lower,
                 const double *row_upper,
                 const int *a_start,
                 const int *a_index,
                 const double *a_value);

// Sets an option for all later runs. Each means what the flag of that name means to the `orbx` command.
//
//   symmetry    equitable, signed, none, or orbits if HiGHS is built in
//   method      auto, or simplex, barrier, hipo, own-barrier, pdlp or race if HiGHS is built in
//   regime      auto, dense or sparse
//   exact       true or false
//   round, tolerance, threads, time_limit    a number
int orbx_set_option(struct Orbx *orbx, const char *name, const char *value);

// The same for a number.
int orbx_set_double_option(struct Orbx *orbx, const char *name, double value);

// How the last run has ended, as an `ORBX_MODEL_` code. It is `ORBX_MODEL_NOTSET` for a handle that is null or busy.
int orbx_get_model_status(const struct Orbx *orbx);

// The optimum, in the model's own sense and with its offset. It is NaN if there is none.
double orbx_get_objective_value(const struct Orbx *orbx);

// Copies out the optimal solution. An array that is null is left out.
int orbx_get_solution(const struct Orbx *orbx,
                      int num_col,
                      int num_row,
                      double *col_value,
                      double *col_dual,
                      double *row_value,
                      double *row_dual);

// Likewise the optimal basis, as `ORBX_BASIS_` codes.
int orbx_get_basis(const struct Orbx *orbx, int num_col, int num_row, int *col_status, int *row_status);

// Computes the least and the greatest dual over all optimal solutions, for each of the `num_set` rows in `set`. The two are
// equal if the price is unique. At a limit it returns `ORBX_WARNING`, and leaves the arrays as they are.
int orbx_get_price_ranges(const struct Orbx *orbx,
                          int num_set,
                          const int *set,
                          double *dual_low,
                          double *dual_high);

// Copies out the proof. An unbounded LP has `col_ray`, a direction that improves without end. An infeasible one has
// `row_ray`, multipliers y such that the largest y'Ax within the columns' bounds is below the smallest that the rows'
// bounds allow; where bounds are crossed it has none. The other array is left as it is.
int orbx_get_ray(const struct Orbx *orbx, int num_col, int num_row, double *col_ray, double *row_ray);

// Finds an optimal basis. Like the other runs, it returns `ORBX_OK` for any verdict: ask `orbx_get_model_status`.
int orbx_solve(struct Orbx *orbx);

// Finds one from an earlier basis. Statuses that are no basis are completed to one.
int orbx_solve_from(struct Orbx *orbx, int num_col, int num_row, const int *col_status, const int *row_status);

// Finds one from a point, which need be neither feasible nor optimal, without HiGHS. `row_dual` may be null; it is
// signed as in HiGHS, so that the reduced costs are c - A'y in the model's own sense.
int orbx_crossover(struct Orbx *orbx, int num_col, int num_row, const double *col_value, const double *row_dual);

// Finds an irreducible set of rows and bounds that cannot hold together. The model's status is then `ORBX_MODEL_INFEASIBLE`,
// and each array that is not null has 1 for the members and 0 for the rest. A feasible model has no members, and the status
// `ORBX_MODEL_UNKNOWN`. After `ORBX_WARNING` an infeasible model has the smallest set so far.
int orbx_conflict(struct Orbx *orbx,
                  int num_col,
                  int num_row,
                  int *has_col_lower,
                  int *has_col_upper,
                  int *has_row);

// Judges a basis. If it is optimal, the model's status is `ORBX_MODEL_OPTIMAL`, and its solution can be read. If not,
// the status is `ORBX_MODEL_UNKNOWN`, and the message names the worst fault.
int orbx_check(struct Orbx *orbx, int num_col, int num_row, const int *col_status, const int *row_status);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ORBX_H */
