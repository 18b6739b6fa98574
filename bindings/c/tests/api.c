// The C library as a caller sees it. Its argument is "with-highs" or "without-highs".

#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <orbx.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static Orbx *orbx;

#define EXPECT(holds) expect(holds, __LINE__, #holds)
#define OK(call) EXPECT((call) == ORBX_OK)
#define REFUSED(call, words) EXPECT((call) == ORBX_ERROR && strstr(orbx_message(orbx), words))
#define ENDS(call, code, status) EXPECT((call) == (code) && orbx_get_model_status(orbx) == (status))

static void expect(int holds, int line, const char *text) {
    if (holds) return;
    fprintf(stderr, "api.c:%d: %s\nthe message is: %s\n", line, text, orbx_message(orbx));
    exit(1);
}

static int near(const double *found, double first, double second) {
    return fabs(found[0] - first) < 1e-9 && fabs(found[1] - second) < 1e-9;
}

typedef struct {
    int columns, rows, nonzeros, format, sense;
    double cost[2], lower[2], upper[2], row_lower[2], row_upper[2];
    int start[2], index[4];
    double value[4];
} Lp;

// Maximise 1 + 3x + 5y subject to x + 2y <= 14, 3x - y >= 0, 0 <= x <= 8 and y >= 0. The optimum is 40, at (8, 3).
static const Lp SHOP = {2, 2, 4, ORBX_COLWISE, ORBX_MAXIMIZE, {3, 5}, {0, 0}, {8, 1e30}, {-INFINITY, 0}, {14, INFINITY},
                        {0, 2}, {0, 1, 0, 1}, {1, 3, 2, -1}};
static const int OPTIMAL_COLUMNS[] = {ORBX_BASIS_UPPER, ORBX_BASIS_BASIC};
static const int OPTIMAL_ROWS[] = {ORBX_BASIS_UPPER, ORBX_BASIS_BASIC};
static const int NONBASIC[] = {ORBX_BASIS_NONBASIC, ORBX_BASIS_NONBASIC};
static const int BASIC[] = {ORBX_BASIS_BASIC, ORBX_BASIS_BASIC};
static const double INSIDE[] = {2, 1};

static int pass(Lp lp) {
    return orbx_pass_lp(orbx, lp.columns, lp.rows, lp.nonzeros, lp.format, lp.sense, 1, lp.cost, lp.lower, lp.upper,
                        lp.row_lower, lp.row_upper, lp.start, lp.index, lp.value);
}

static void expect_the_optimum(int code) {
    double values[2], reduced[2], activities[2], duals[2];
    int columns[2], rows[2];
    ENDS(code, ORBX_OK, ORBX_MODEL_OPTIMAL);
    EXPECT(fabs(orbx_get_objective_value(orbx) - 40) < 1e-9);
    OK(orbx_get_solution(orbx, 2, 2, values, reduced, activities, duals));
    EXPECT(near(values, 8, 3) && near(reduced, 0.5, 0) && near(activities, 14, 21) && near(duals, 2.5, 0));
    OK(orbx_get_solution(orbx, 2, 2, NULL, NULL, NULL, NULL));
    OK(orbx_get_basis(orbx, 2, 2, columns, rows));
    EXPECT(!memcmp(columns, OPTIMAL_COLUMNS, sizeof columns) && !memcmp(rows, OPTIMAL_ROWS, sizeof rows));
    OK(orbx_get_price_ranges(orbx, 2, (int[]){1, 0}, values, duals));
    EXPECT(near(values, 0, 2.5) && near(duals, 0, 2.5) && !*orbx_message(orbx));
    REFUSED(orbx_get_price_ranges(orbx, 1, (int[]){2}, values, duals), "no row 2");
}

static void every_run_finds_the_optimum(void) {
    Lp by_rows = SHOP;
    by_rows.format = ORBX_ROWWISE, by_rows.value[1] = 2, by_rows.value[2] = 3;
    for (int k = 0; k < 2; k++) {
        OK(pass(k ? by_rows : SHOP));
        OK(orbx_set_option(orbx, "exact", k ? "true" : "false"));
        expect_the_optimum(orbx_solve(orbx));
        expect_the_optimum(orbx_crossover(orbx, 2, 2, INSIDE, NULL));
        expect_the_optimum(orbx_crossover(orbx, 2, 2, (double[]){8, 3}, (double[]){2.5, 0}));
        expect_the_optimum(orbx_solve_from(orbx, 2, 2, NONBASIC, BASIC));
        expect_the_optimum(orbx_check(orbx, 2, 2, OPTIMAL_COLUMNS, OPTIMAL_ROWS));
    }
}

static void a_basis_that_is_not_optimal_is_rejected(void) {
    OK(pass(SHOP));
    ENDS(orbx_check(orbx, 2, 2, NONBASIC, BASIC), ORBX_OK, ORBX_MODEL_UNKNOWN);
    EXPECT(strstr(orbx_message(orbx), "reduced cost") && isnan(orbx_get_objective_value(orbx)));
    ENDS(orbx_check(orbx, 2, 2, BASIC, BASIC), ORBX_OK, ORBX_MODEL_UNKNOWN);
    REFUSED(orbx_get_solution(orbx, 2, 2, NULL, NULL, NULL, NULL), "no result");
}

static void other_verdicts_come_with_a_ray(void) {
    double ray[2];
    Lp lp = SHOP;
    lp.row_lower[1] = 25;
    OK(pass(lp));
    ENDS(orbx_solve(orbx), ORBX_OK, ORBX_MODEL_INFEASIBLE);
    OK(orbx_get_ray(orbx, 2, 2, NULL, ray));
    EXPECT(ray[0] <= 0 && ray[1] > 0 && 8 * fmax(ray[0] + 3 * ray[1], 0) < 14 * ray[0] + 25 * ray[1]);
    REFUSED(orbx_get_basis(orbx, 2, 2, NULL, NULL), "infeasible");
    int lower[2], upper[2], rows[2];
    ENDS(orbx_conflict(orbx, 2, 2, lower, upper, rows), ORBX_OK, ORBX_MODEL_INFEASIBLE);
    EXPECT(!rows[0] && rows[1] && !lower[0] && lower[1] && upper[0] && !upper[1]);
    OK(pass(SHOP));
    ENDS(orbx_conflict(orbx, 2, 2, NULL, NULL, rows), ORBX_OK, ORBX_MODEL_UNKNOWN);
    EXPECT(!rows[0] && !rows[1]);

    lp = SHOP, lp.upper[0] = lp.row_upper[0] = INFINITY;
    OK(pass(lp));
    ENDS(orbx_crossover(orbx, 2, 2, INSIDE, NULL), ORBX_OK, ORBX_MODEL_UNBOUNDED);
    OK(orbx_get_ray(orbx, 2, 2, ray, NULL));
    EXPECT(ray[0] > 0 && ray[1] >= 0 && 3 * ray[0] >= ray[1] - 1e-9);
}

static void an_empty_model_needs_no_arrays(void) {
    OK(orbx_pass_lp(orbx, 0, 0, 0, 0, ORBX_MINIMIZE, 7, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL));
    ENDS(orbx_crossover(orbx, 0, 0, NULL, NULL), ORBX_OK, ORBX_MODEL_OPTIMAL);
    EXPECT(orbx_get_objective_value(orbx) == 7);
}

#define SPOILED(change, words) \
    do { \
        Lp lp = SHOP; \
        lp.change; \
        OK(pass(SHOP)); \
        REFUSED(pass(lp), words); \
        REFUSED(orbx_solve(orbx), "no model"); \
    } while (0)

static void a_bad_model_is_refused(void) {
    SPOILED(columns = -1, "num_col");
    SPOILED(rows = -1, "num_row");
    SPOILED(nonzeros = -1, "num_nz");
    SPOILED(columns = 2147483647, "past the limit");
    SPOILED(rows = 2147483647, "past the limit");
    SPOILED(nonzeros = 2147483647, "past the limit");
    SPOILED(nonzeros = 1, "a_start");
    SPOILED(format = 3, "a_format");
    SPOILED(sense = 0, "sense");
    SPOILED(start[0] = 1, "a_start");
    SPOILED(start[1] = -1, "a_start");
    SPOILED(start[1] = 5, "a_start");
    SPOILED(index[3] = -1, "a_index");
    SPOILED(index[3] = 2, "row 2");
    SPOILED(index[3] = 2147483647, "row 2147483647");
    SPOILED(cost[1] = NAN, "c1");
    SPOILED(upper[0] = NAN, "c0");
    SPOILED(value[0] = INFINITY, "c0");
    for (int null = 0; null < 8; null++) {
        const void *a[] = {SHOP.cost,      SHOP.lower, SHOP.upper, SHOP.row_lower,
                           SHOP.row_upper, SHOP.start, SHOP.index, SHOP.value};
        a[null] = NULL;
        REFUSED(orbx_pass_lp(orbx, 2, 2, 4, 1, 1, 0, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]), "is null");
    }
}

static void bad_arguments_are_refused(void) {
    double numbers[2];
    int codes[2];
    OK(pass(SHOP));
    REFUSED(orbx_get_basis(orbx, 2, 2, codes, codes), "no result");
    REFUSED(orbx_crossover(orbx, 2, 2, NULL, NULL), "col_value is null");
    REFUSED(orbx_crossover(orbx, 1, 2, INSIDE, NULL), "wrong length");
    REFUSED(orbx_crossover(orbx, 2, 2, (double[]){NAN, 0}, NULL), "c0");
    REFUSED(orbx_check(orbx, 2, 3, BASIC, BASIC), "wrong length");
    REFUSED(orbx_check(orbx, 2, 2, BASIC, NULL), "row_status is null");
    REFUSED(orbx_solve_from(orbx, 2, 2, (int[]){0, 5}, BASIC), "is 5");
    REFUSED(orbx_solve_from(orbx, 2, 2, NONBASIC, (int[]){-1, 1}), "is -1");
    OK(orbx_solve(orbx));
    REFUSED(orbx_get_solution(orbx, 1, 2, numbers, NULL, NULL, NULL), "wrong length");
    REFUSED(orbx_get_basis(orbx, 2, -2, codes, NULL), "num_row");
    REFUSED(orbx_get_ray(orbx, 2, 2, numbers, numbers), "optimal");
    REFUSED(orbx_set_option(orbx, NULL, "1"), "name is null");
    REFUSED(orbx_set_option(orbx, "threads", NULL), "value is null");
    REFUSED(orbx_set_option(orbx, "threads", "\xff"), "UTF-8");
    REFUSED(orbx_set_option(orbx, "colour", "red"), "no option");
    REFUSED(orbx_set_option(orbx, "method", "guess"), "guess");
    REFUSED(orbx_set_double_option(orbx, "threads", 1.5), "1.5");
    REFUSED(orbx_set_double_option(orbx, "tolerance", 1), "tolerance");
    REFUSED(orbx_set_double_option(orbx, "time_limit", NAN), "NaN");
    expect_the_optimum(orbx_solve(orbx));
}

static void what_is_not_built_in_is_refused(void) {
    const int code = orbx_has_highs() ? ORBX_OK : ORBX_ERROR;
    EXPECT(orbx_set_option(orbx, "symmetry", "orbits") == code && orbx_set_option(orbx, "method", "barrier") == code);
    OK(pass(SHOP));
    expect_the_optimum(orbx_solve(orbx));
}

static void a_null_handle_is_refused(void) {
    const int codes[] = {
        orbx_pass_lp(NULL, 0, 0, 0, 1, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
        orbx_set_option(NULL, "threads", "1"),
        orbx_set_double_option(NULL, "threads", 1),
        orbx_solve(NULL),
        orbx_solve_from(NULL, 2, 2, BASIC, BASIC),
        orbx_crossover(NULL, 2, 2, INSIDE, NULL),
        orbx_check(NULL, 2, 2, BASIC, BASIC),
        orbx_get_solution(NULL, 2, 2, NULL, NULL, NULL, NULL),
        orbx_get_basis(NULL, 2, 2, NULL, NULL),
        orbx_get_ray(NULL, 2, 2, NULL, NULL),
        orbx_cancel(NULL),
    };
    for (size_t k = 0; k < sizeof codes / sizeof *codes; k++) EXPECT(codes[k] == ORBX_ERROR);
    EXPECT(orbx_get_model_status(NULL) == ORBX_MODEL_NOTSET && isnan(orbx_get_objective_value(NULL)));
    EXPECT(strstr(orbx_message(NULL), "null") != NULL);
    orbx_destroy(NULL);
}

static void a_limit_ends_one_run(void) {
    OK(pass(SHOP));
    OK(orbx_cancel(orbx));
    REFUSED(orbx_crossover(orbx, 2, 2, (double[]){NAN, 0}, NULL), "c0");
    ENDS(orbx_solve(orbx), ORBX_WARNING, ORBX_MODEL_INTERRUPT);
    expect_the_optimum(orbx_solve(orbx));
    OK(orbx_set_double_option(orbx, "time_limit", 0));
    ENDS(orbx_crossover(orbx, 2, 2, INSIDE, NULL), ORBX_WARNING, ORBX_MODEL_TIME_LIMIT);
    OK(orbx_set_double_option(orbx, "time_limit", INFINITY));
    expect_the_optimum(orbx_solve(orbx));
}

static void *cancel_soon(void *unused) {
    nanosleep(&(struct timespec){0, 200000000}, NULL);
    orbx_cancel(orbx);
    return unused;
}

// A random covering LP of this size takes minutes.
static void another_thread_cancels_a_run(void) {
    enum { N = 20000, EACH = 6 };
    static double cost[N], zero[N], one[N], infinity[N], value[N * EACH];
    static int start[N], index[N * EACH];
    for (int j = 0; j < N; j++) cost[j] = 100 + rand() % 10, one[j] = 1, infinity[j] = INFINITY, start[j] = j * EACH;
    for (int k = 0; k < N * EACH; k++) index[k] = k % EACH ? rand() % N : k / EACH, value[k] = 10 + rand() % 10;
    OK(orbx_pass_lp(orbx, N, N, N * EACH, 1, 1, 0, cost, zero, infinity, one, infinity, start, index, value));
    pthread_t canceller;
    EXPECT(!pthread_create(&canceller, NULL, cancel_soon, NULL));
    ENDS(orbx_solve(orbx), ORBX_WARNING, ORBX_MODEL_INTERRUPT);
    pthread_join(canceller, NULL);
}

int main(int count, char **arguments) {
    void (*const tests[])(void) = {
        every_run_finds_the_optimum, a_basis_that_is_not_optimal_is_rejected, other_verdicts_come_with_a_ray,
        an_empty_model_needs_no_arrays, a_bad_model_is_refused, bad_arguments_are_refused, a_null_handle_is_refused,
        what_is_not_built_in_is_refused, a_limit_ends_one_run, another_thread_cancels_a_run,
    };
    const size_t total = sizeof tests / sizeof *tests;
    EXPECT(count == 2 && orbx_has_highs() == !strcmp(arguments[1], "with-highs"));
    for (size_t k = 0; k < total; k++) {
        orbx = orbx_create();
        tests[k]();
        orbx_destroy(orbx);
    }
    printf("%zu tests of the C library %s, %s, have passed\n", total, orbx_version(), arguments[1]);
    return 0;
}
