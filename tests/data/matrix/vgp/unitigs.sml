1 sml 1.0
< 12 overlaps.sxs A 3
L 2 1 2
