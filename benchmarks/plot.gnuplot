# Draws two of the races that the "cbc" section records:
#   gnuplot -c benchmarks/plot.gnuplot build/benchmarks/curves.csv > against-cbc.svg
set terminal svg size 900, 340 font "Helvetica,12" background "white"
set datafile separator ";"
set multiplot layout 1, 2
set logscale x
set xrange [0.001:30]
set format x "%g"
set xlabel "seconds"
set grid linecolor "#DDDDDD" linetype 1
set key top right samplen 2 opaque

# The history of one solver on one input, held to the right-hand edge.
history(name, solver) = sprintf("< grep '^%s;%s;' '%s' | sed '$ { p; s/;%s;[^;]*/;%s;30/ }'", \
  name, solver, ARG1, solver, solver)

do for [name in '"ibm01, b = 1" "HighSchool2013_proxi /3600"'] {
  stats [*:*][*:*] history(name, "lodis") using 4 nooutput
  set yrange [0.96 * STATS_max:1.05 * STATS_max]
  set title name noenhanced
  plot history(name, "lodis") using 3:4 with steps lw 2.5 lc "#0072B2" title "lodis value", \
    "" using 3:5 with steps lw 1.5 dt 2 lc "#0072B2" title "lodis bound", \
    history(name, "CBC") using 3:4 with steps lw 2.5 lc "#D55E00" title "CBC value", \
    "" using 3:5 with steps lw 1.5 dt 2 lc "#D55E00" title "CBC bound"
}
unset multiplot
