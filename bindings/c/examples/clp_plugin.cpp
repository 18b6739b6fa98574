// Our crossover as a plug-in: Clp's barrier, orbx_crossover, and the basis back to Clp and on to Cbc.
// Usage: clp_plugin MODEL.mps [--maximize]      Clp's reader takes every model for a minimisation.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include <CbcModel.hpp>
#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <OsiClpSolverInterface.hpp>
#include <orbx.h>

namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point then) { return std::chrono::duration<double>(Clock::now() - then).count(); }

void require(bool holds, const std::string &fault) {
    if (!holds) throw std::runtime_error(fault);
}

// Clp does not time its crossover, which begins with the barrier's last message.
struct BarrierWatch : CoinMessageHandler {
    static constexpr int LAST_MESSAGE = 46;
    Clock::time_point end = Clock::now();

    int print() override {
        if (currentMessage().externalNumber() == LAST_MESSAGE) end = Clock::now();
        return 0;
    }
};

// Without presolve, so that both crossovers have the same LP and the same point.
void run_barrier(ClpSimplex &lp, ClpSolve::SolveType type) {
    ClpSolve options;
    options.setSolveType(type);
    options.setPresolveType(ClpSolve::presolveOff);
    lp.initialSolve(options);
}

void time_clp_crossover(const ClpSimplex &model) {
    BarrierWatch watch;
    ClpSimplex lp(model);
    lp.passInMessageHandler(&watch);
    run_barrier(lp, ClpSolve::useBarrier);
    require(lp.isProvenOptimal(), "Clp finds no optimum");
    std::printf("Clp's crossover: %.6f s, objective %.10g\n", seconds_since(watch.end), lp.objectiveValue());
}

// HiGHS's codes of the columns, and then of the rows.
using Basis = std::vector<int>;

struct Vertex {
    Basis basis;
    double objective;
};

Vertex cross_over(const ClpSimplex &lp) {
    const std::unique_ptr<Orbx, decltype(&orbx_destroy)> handle(orbx_create(), orbx_destroy);
    Orbx *orbx = handle.get();
    const auto call = [&](int code) { require(code == ORBX_OK, orbx_message(orbx)); };
    const int n = lp.numberColumns(), m = lp.numberRows();
    CoinPackedMatrix matrix(*lp.matrix());
    matrix.removeGaps();

    call(orbx_pass_lp(orbx, n, m, matrix.getNumElements(), ORBX_COLWISE,
                      lp.optimizationDirection() < 0 ? ORBX_MAXIMIZE : ORBX_MINIMIZE, -lp.objectiveOffset(),
                      lp.getObjCoefficients(), lp.getColLower(), lp.getColUpper(), lp.getRowLower(), lp.getRowUpper(),
                      matrix.getVectorStarts(), matrix.getIndices(), matrix.getElements()));
    call(orbx_set_option(orbx, "threads", "1"));  // As Clp has.
    call(orbx_crossover(orbx, n, m, lp.getColSolution(), lp.getRowPrice()));
    Basis basis(n + m);
    call(orbx_get_basis(orbx, n, m, basis.data(), basis.data() + n));
    return {basis, orbx_get_objective_value(orbx)};
}

void install(ClpSimplex &lp, const Basis &basis) {
    const ClpSimplex::Status of_code[] = {ClpSimplex::atLowerBound, ClpSimplex::basic, ClpSimplex::atUpperBound,
                                          ClpSimplex::isFree};
    lp.createStatus();
    for (size_t v = 0; v < basis.size(); v++) lp.setStatus(static_cast<int>(v), of_code[basis[v]]);
}

bool has_kept(const ClpSimplex &lp, const Basis &basis) {
    for (size_t v = 0; v < basis.size(); v++) {
        if ((lp.getStatus(static_cast<int>(v)) == ClpSimplex::basic) != (basis[v] == ORBX_BASIS_BASIC)) return false;
    }
    return true;
}

void branch_and_bound(ClpSimplex &lp) {
    OsiClpSolverInterface solver(&lp);
    solver.setWarmStart(nullptr);  // Takes the basis from `lp`, which resolve() would otherwise overwrite.
    solver.resolve();
    const int at_root = solver.getIterationCount();
    CbcModel cbc(solver);
    cbc.setLogLevel(0);
    cbc.setMaximumSeconds(60);
    cbc.branchAndBound();
    const char *status = cbc.isProvenOptimal() ? "optimal" : cbc.isProvenInfeasible() ? "infeasible" : "stopped";
    std::printf("Cbc: %s, objective %.10g, %d iterations at the root, %d nodes\n", status,
                cbc.bestSolution() ? cbc.getObjValue() : NAN, at_root, cbc.getNodeCount());
}

void run(const char *path, bool maximizes) {
    ClpSimplex model;
    model.setLogLevel(0);
    require(model.readMps(path) == 0, std::string("Clp cannot read ") + path);
    model.setOptimizationDirection(maximizes ? -1 : 1);

    ClpSimplex interior(model);
    Clock::time_point start = Clock::now();
    run_barrier(interior, ClpSolve::useBarrierNoCross);
    std::printf("Clp's barrier:   %.6f s\n", seconds_since(start));

    start = Clock::now();
    const Vertex ours = cross_over(interior);
    std::printf("our crossover:   %.6f s, objective %.10g\n", seconds_since(start), ours.objective);
    std::fflush(stdout);
    time_clp_crossover(model);

    install(model, ours.basis);
    model.dual();
    std::printf("Clp from our basis: %d iterations, objective %.10g\n", model.numberIterations(), model.objectiveValue());
    require(model.isProvenOptimal() && has_kept(model, ours.basis), "Clp has not kept our basis");
    const double difference = std::abs(model.objectiveValue() - ours.objective);
    require(difference <= 1e-6 * std::max(1.0, std::abs(ours.objective)), "the optima differ");
    if (model.integerInformation()) branch_and_bound(model);
}

}  // namespace

int main(int count, char **arguments) try {
    const bool maximizes = count == 3 && arguments[2] == std::string("--maximize");
    require(count == 2 || maximizes, "usage: clp_plugin MODEL.mps [--maximize]");
    run(arguments[1], maximizes);
} catch (const std::exception &fault) {
    std::fprintf(stderr, "error: %s\n", fault.what());
    return 1;
}
