"""Solves an MPS file with HiGHS or SCIP on one thread, and prints the figures that main.rs reads.

The arguments are the peer, the file, the time limit, and `root` or `whole`.
"""
import sys
import time

peer, path, limit, extent = sys.argv[1:]
INFINITY = float("inf")


def megabytes():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


def highs():
    import highspy

    before, solver, first = megabytes(), highspy.Highs(), []
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 1e-6, "time_limit": float(limit)}
    for option in (options | ({"mip_max_nodes": 1} if extent == "root" else {})).items():
        solver.setOptionValue(*option)
    solver.readModel(path)
    solver.cbMipImprovingSolution.subscribe(lambda _: first.append(time.perf_counter()))
    started = time.perf_counter()
    solver.run()
    seconds, info, status = time.perf_counter() - started, solver.getInfo(), solver.getModelStatus()
    is_solved = status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    objective = info.objective_function_value if info.primal_solution_status == 2 else INFINITY
    first = min(first, default=INFINITY) - started
    return is_solved, seconds, info.mip_node_count, objective, info.mip_dual_bound, first, before


def scip():
    import pyscipopt

    before, model, first = megabytes(), pyscipopt.Model(), []
    model.hideOutput()
    model.readProblem(path)
    model.setParams({"limits/gap": 1e-6, "limits/time": float(limit), "limits/nodes": 1 if extent == "root" else -1})
    found = [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND]
    model.attachEventHandlerCallback(lambda *_: first.append(time.perf_counter()), found)
    started = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - started
    is_solved = model.getStatus() in ("optimal", "gaplimit", "infeasible")
    objective = model.getObjVal() if model.getNSols() else INFINITY
    first = min(first, default=INFINITY) - started
    return is_solved, seconds, model.getNTotalNodes(), objective, model.getDualbound(), first, before


*figures, before = {"highs": highs, "scip": scip}[peer]()
print(*map(float, figures), megabytes() - before)
