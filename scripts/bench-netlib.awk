# Turns the CSV of `orbx compare` into a row of seconds for each model, and a summary on standard error.

function get(name) { return $(column[name]) }
function tally(name, value) {
    logs[name] += log(value)
    losses[name] += value < 1
    if (!counts[name]++ || value < lowest[name]) lowest[name] = value
}
function summarize(name, title) {
    printf "%s: geometric mean %s, lowest %.3f, below 1 on %d of %d.\n", title, mean(name), lowest[name], losses[name], counts[name] >"/dev/stderr"
}
function mean(name) { return sprintf("%.3f", exp(logs[name] / counts[name])) }
# A crossover for which the barrier reached no point has no time.
function faster(a, b) { return a == "" || (b != "" && b + 0 < a + 0) ? b : a }

NR == 1 {
    for (i = 1; i <= NF; i++) column[$i] = i
    next
}

{
    seconds[get("model"), get("method")] = get("seconds")
    if (get("method") == "orbx") {
        models[++count] = get("model")
        partition[get("model")] = get("phases/partition")
    }
}

END {
    methods = split("ipm orbx highs-crossover native-crossover orbx-crossover", method, " ")
    printf "model"
    for (k = 1; k <= methods; k++) printf "\t%s", method[k]
    print ""
    for (i = 1; i <= count; i++) {
        m = models[i]
        printf "%s", m
        for (k = 1; k <= methods; k++) printf "\t%s", seconds[m, method[k]] == "" ? "none" : sprintf("%.3g", seconds[m, method[k]])
        print ""
        if (seconds[m, "ipm"] <= 0.05) continue
        tally("solve", seconds[m, "ipm"] / seconds[m, "orbx"])
        tally("search", partition[m] / seconds[m, "orbx"])
        peer = faster(seconds[m, "highs-crossover"], seconds[m, "native-crossover"])
        if (seconds[m, "orbx-crossover"] != "" && peer != "") tally("crossover", peer / seconds[m, "orbx-crossover"])
    }
    summarize("solve", "HiGHS's barrier with crossover over solve")
    summarize("crossover", "The faster of HiGHS's two crossovers over ours")
    print "The search for symmetry over solve: " mean("search") >"/dev/stderr"
}
