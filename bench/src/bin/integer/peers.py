"""Solves an MPS file with HiGHS, SCIP or GCG on one thread, and prints the figures that main.rs reads.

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


def gcg():
    import pygcgopt
    from scipy.sparse import coo_matrix, csgraph

    before, model = megabytes(), pygcgopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParams({"limits/gap": 1e-6, "limits/time": float(limit)})
    master, others, numbers, links = [], [], {}, []
    for row in model.getConss():
        entries = model.getValsLinear(row)
        if set(entries.values()) == {1.0}:
            master.append(row)
        else:
            others.append((row, numbers.setdefault(row, len(numbers))))
            links += [(others[-1][1], numbers.setdefault(name, len(numbers))) for name in entries]
    graph = coo_matrix(([1] * len(links), tuple(zip(*links))), shape=(len(numbers),) * 2)
    count, block_of = csgraph.connected_components(graph, directed=False)
    blocks = [[row for row, at in others if block_of[at] == block] for block in range(count)]
    model.addDecompositionFromConss(master, *blocks)
    started = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - started
    is_solved = model.getStatus() in ("optimal", "gaplimit", "infeasible")
    objective = model.getObjVal() if model.getNSols() else INFINITY
    return is_solved, seconds, model.getNTotalNodes(), objective, model.getDualbound(), INFINITY, before


*figures, before = {"highs": highs, "scip": scip, "gcg": gcg}[peer]()
print(*map(float, figures), megabytes() - before)
