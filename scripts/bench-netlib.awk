# Turns the CSV of `orbx compare` into the Netlib table of docs/benchmarks.md.

function get(name) { return $(column[name]) }
function tally(name, value) { logs[name] += log(value); counts[name]++ }
function mean(name) { return sprintf("%.3f", exp(logs[name] / counts[name])) }
# A crossover for which the barrier reached no point has no time.
function faster(a, b) { return a == "" || (b != "" && b + 0 < a + 0) ? b : a }

NR == 1 {
    for (i = 1; i <= NF; i++) column[$i] = i
    next
}

{
    seconds[get("model"), get("method")] = get("seconds")
    if (get("method") == "orbx") partition[get("model")] = get("phases/partition")
}

END {
    for (m in partition) {
        if (seconds[m, "ipm"] <= 0.05) continue
        tally("solve", seconds[m, "orbx"] / seconds[m, "ipm"])
        peer = faster(seconds[m, "highs-crossover"], seconds[m, "native-crossover"])
        if (seconds[m, "orbx-crossover"] != "" && peer != "") tally("crossover", seconds[m, "orbx-crossover"] / peer)
        tally("search", partition[m] / seconds[m, "orbx"])
    }
    print "| ratio of times, over " counts["solve"] " models | geometric mean |\n| --- | --- |"
    print "| `solve` to HiGHS's barrier with crossover | " mean("solve") " |"
    print "| our crossover to the faster of HiGHS's two, on " counts["crossover"] " of them | " mean("crossover") " |"
    print "| the search for symmetry to `solve` | " mean("search") " |"
}
