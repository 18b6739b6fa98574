# Turns the CSV of `orbx compare` into a table of docs/benchmarks.md.

function get(name) { return $(column[name]) }
function short(value) { return sprintf(value >= 100 ? "%.0f" : value >= 10 ? "%.1f" : value >= 1 ? "%.2f" : "%.3f", value) }
function tally(name, value) { logs[name] += log(value); counts[name]++; return short(value) }
function mean(name) { return short(exp(logs[name] / counts[name])) }
function smaller(a, b) { return a < b ? a : b }

NR == 1 {
    for (i = 1; i <= NF; i++) column[$i] = i
    next
}

{
    model = get("model")
    seconds[model, get("method")] = get("seconds")
    shown[model, get("method")] = (get("status") == "limit" ? ">" : get("status") == "failed" ? "!" : "") short(get("seconds"))
    if (get("method") != "orbx") next
    models[++count] = model
    partition[model] = get("phases/partition")
    facts[model] = sprintf("| %s | %d × %d | %d × %d | %d | %d | %d | %d | %d | %.0f | %s |", model, get("rows"), get("columns"),
        get("row_classes"), get("column_classes"), get("levels"), get("pivots/degenerate"), get("pivots/primal"),
        get("pivots/dual"), get("pivots/cleanup"), get("peak_bytes") / 1048576, shown[model, "orbx"])
}

function netlib(    i, m) {
    for (i = 1; i <= count; i++) {
        m = models[i]
        if (seconds[m, "ipm"] <= 0.05) continue
        tally("solve", seconds[m, "orbx"] / seconds[m, "ipm"])
        tally("crossover", seconds[m, "orbx-crossover"] / seconds[m, "highs-crossover"])
        tally("search", partition[m] / seconds[m, "orbx"])
    }
    print "| ratio of times, over " counts["solve"] " models | geometric mean |\n| --- | --- |"
    print "| `solve` to HiGHS's barrier with crossover | " mean("solve") " |"
    print "| our crossover to HiGHS's, from the same point | " mean("crossover") " |"
    print "| the search for symmetry to `solve` | " mean("search") " |"
}

function families(peers,    i, m, best) {
    print "| model | size | folded | levels | degenerate | primal | dual | clean-up | MiB | orbx |" \
        (peers ? " ipm | simplex | fold | vs ipm | vs best |" : "")
    print "| --- | --- | --- | --: | --: | --: | --: | --: | --: | --: |" (peers ? " --: | --: | --: | --: | --: |" : "")
    for (i = 1; i <= count; i++) {
        m = models[i]
        if (!peers) { print facts[m]; continue }
        best = smaller(seconds[m, "ipm"], smaller(seconds[m, "simplex"], seconds[m, "fold"]))
        print facts[m], shown[m, "ipm"], "|", shown[m, "simplex"], "|", shown[m, "fold"], "|",
            tally("ipm", seconds[m, "ipm"] / seconds[m, "orbx"]), "|", tally("best", best / seconds[m, "orbx"]), "|"
    }
    if (peers) print "| geometric mean | | | | | | | | | | | | | **" mean("ipm") "** | **" mean("best") "** |"
}

END {
    if (set == "netlib") netlib()
    else families((models[1], "ipm") in seconds)
}
