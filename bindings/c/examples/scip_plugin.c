// Our solver as a plug-in for SCIP: a relaxation handler that gives SCIP's LP solver the optimal basis of the root, after
// SCIP's presolve and before its first LP.
// Usage: scip_plugin MODEL [SECONDS [--without]]      --without leaves the root to SCIP, and only times it.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <lpi/lpi.h>
#include <orbx.h>
#include <scip/scip.h>
#include <scip/scipdefplugins.h>

struct SCIP_RelaxData {
    SCIP_Bool is_on;
    // The last of SCIP's runs whose root has been seen. Each restart begins a new one.
    int run;
    // When the first root's LP was built and when it was solved, and the iterations that SCIP made on it.
    double built, solved;
    SCIP_Longint iterations;
};

// Copies the LP of `lpi` into the handle. Both take a bound of 1e20 or more for infinite.
static SCIP_RETCODE pass_lp(SCIP *scip, SCIP_LPI *lpi, int n, int m, Orbx *orbx, SCIP_Bool *is_passed) {
    int nonzeros, *start, *index;
    double *cost, *lower, *upper, *value;
    SCIP_CALL(SCIPlpiGetNNonz(lpi, &nonzeros));
    SCIP_CALL(SCIPallocBufferArray(scip, &cost, n));
    SCIP_CALL(SCIPallocBufferArray(scip, &lower, n + m));
    SCIP_CALL(SCIPallocBufferArray(scip, &upper, n + m));
    SCIP_CALL(SCIPallocBufferArray(scip, &start, n));
    SCIP_CALL(SCIPallocBufferArray(scip, &index, nonzeros));
    SCIP_CALL(SCIPallocBufferArray(scip, &value, nonzeros));
    SCIP_CALL(SCIPlpiGetObj(lpi, 0, n - 1, cost));
    SCIP_CALL(SCIPlpiGetCols(lpi, 0, n - 1, lower, upper, &nonzeros, start, index, value));
    SCIP_CALL(SCIPlpiGetSides(lpi, 0, m - 1, lower + n, upper + n));
    *is_passed = orbx_pass_lp(orbx, n, m, nonzeros, ORBX_COLWISE, ORBX_MINIMIZE, 0, cost, lower, upper, lower + n,
                              upper + n, start, index, value) == ORBX_OK;
    SCIPfreeBufferArray(scip, &value);
    SCIPfreeBufferArray(scip, &index);
    SCIPfreeBufferArray(scip, &start);
    SCIPfreeBufferArray(scip, &upper);
    SCIPfreeBufferArray(scip, &lower);
    SCIPfreeBufferArray(scip, &cost);
    return SCIP_OKAY;
}

// Solves SCIP's current LP, and installs the basis. If there is none, SCIP solves the LP as it would have.
static SCIP_RETCODE install_basis(SCIP *scip, Orbx *orbx) {
    SCIP_LPI *lpi;
    SCIP_Bool is_passed;
    double limit;
    int n, m, *statuses;
    SCIP_CALL(SCIPgetLPI(scip, &lpi));
    SCIP_CALL(SCIPlpiGetNCols(lpi, &n));
    SCIP_CALL(SCIPlpiGetNRows(lpi, &m));
    if (n == 0 || m == 0) return SCIP_OKAY;
    SCIP_CALL(pass_lp(scip, lpi, n, m, orbx, &is_passed));
    SCIP_CALL(SCIPgetRealParam(scip, "limits/time", &limit));
    SCIP_CALL(SCIPallocBufferArray(scip, &statuses, n + m));
    // SCIP's codes for the statuses are ours.
    if (is_passed && orbx_set_double_option(orbx, "time_limit", fmax(0, limit - SCIPgetSolvingTime(scip))) == ORBX_OK &&
        orbx_solve(orbx) == ORBX_OK && orbx_get_basis(orbx, n, m, statuses, statuses + n) == ORBX_OK) {
        SCIP_CALL(SCIPlpiSetBase(lpi, statuses, statuses + n));
    } else {
        SCIPwarningMessage(scip, "orbx has no basis for the root: %s\n", orbx_message(orbx));
    }
    SCIPfreeBufferArray(scip, &statuses);
    return SCIP_OKAY;
}

static SCIP_DECL_RELAXEXEC(before_root) {
    SCIP_RELAXDATA *data = SCIPrelaxGetData(relax);
    SCIP_Bool is_cut_off;
    (void)lowerbound;
    *result = SCIP_DIDNOTRUN;
    if (data->run == SCIPgetNRuns(scip)) return SCIP_OKAY;
    data->run = SCIPgetNRuns(scip);
    SCIP_CALL(SCIPconstructLP(scip, &is_cut_off));
    if (is_cut_off) {
        *result = SCIP_CUTOFF;
        return SCIP_OKAY;
    }
    SCIP_CALL(SCIPflushLP(scip));
    if (isnan(data->built)) data->built = SCIPgetSolvingTime(scip);
    if (!data->is_on) return SCIP_OKAY;
    Orbx *orbx = orbx_create();
    const SCIP_RETCODE code = install_basis(scip, orbx);
    orbx_destroy(orbx);
    return code;
}

// The rest times the root, and is no part of the hand-over.
static SCIP_DECL_EVENTEXEC(after_root) {
    SCIP_RELAXDATA *data = (SCIP_RELAXDATA *)SCIPeventhdlrGetData(eventhdlr);
    (void)event, (void)eventdata;
    if (isnan(data->solved) && SCIPgetLPSolstat(scip) == SCIP_LPSOLSTAT_OPTIMAL) {
        data->solved = SCIPgetSolvingTime(scip);
        data->iterations = SCIPgetNLPIterations(scip);
    }
    return SCIP_OKAY;
}

static SCIP_DECL_EVENTINIT(watch_root) { return SCIPcatchEvent(scip, SCIP_EVENTTYPE_FIRSTLPSOLVED, eventhdlr, NULL, NULL); }

static SCIP_RETCODE run(const char *path, double seconds, SCIP_RELAXDATA *data) {
    SCIP *scip;
    SCIP_EVENTHDLR *timer;
    SCIP_CALL(SCIPcreate(&scip));
    SCIP_CALL(SCIPincludeDefaultPlugins(scip));
    // A priority of 0 or more comes before the LP, and a frequency of 0 means the root alone.
    SCIP_CALL(SCIPincludeRelaxBasic(scip, NULL, "orbx", "the root's basis from orbx", 1, 0, before_root, data));
    SCIP_CALL(SCIPincludeEventhdlrBasic(scip, &timer, "root", "times the root", after_root, (SCIP_EVENTHDLRDATA *)data));
    SCIP_CALL(SCIPsetEventhdlrInit(scip, timer, watch_root));
    SCIP_CALL(SCIPsetIntParam(scip, "display/verblevel", 0));
    SCIP_CALL(SCIPsetRealParam(scip, "limits/time", seconds));
    SCIP_CALL(SCIPreadProb(scip, path, NULL));
    SCIP_CALL(SCIPsolve(scip));

    const SCIP_STATUS status = SCIPgetStatus(scip);
    printf("root: built at %.3f s, solved at %.3f s, %lld iterations of SCIP's\n", data->built, data->solved,
           data->iterations);
    printf("SCIP: %s, objective %.10g, bound %.10g, %lld nodes, %.3f s\n",
           status == SCIP_STATUS_OPTIMAL ? "optimal" : status == SCIP_STATUS_INFEASIBLE ? "infeasible" : "stopped",
           SCIPgetNSols(scip) > 0 ? SCIPgetPrimalbound(scip) : NAN, SCIPgetDualbound(scip), SCIPgetNTotalNodes(scip),
           SCIPgetSolvingTime(scip));
    return SCIPfree(&scip);
}

int main(int count, char **arguments) {
    char *end = NULL;
    const double seconds = count > 2 ? strtod(arguments[2], &end) : 1e20;
    SCIP_RELAXDATA data = {.is_on = count < 4, .run = 0, .built = NAN, .solved = NAN, .iterations = 0};
    if (count < 2 || count > 4 || (end && *end) || !(seconds > 0) || (count == 4 && strcmp(arguments[3], "--without"))) {
        fprintf(stderr, "usage: scip_plugin MODEL [SECONDS [--without]]\n");
        return 2;
    }
    return run(arguments[1], seconds, &data) != SCIP_OKAY;
}
