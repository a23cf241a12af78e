version: 1
case: ../../../../testdata/cases/tiny.json
buy: [0.01, 0.3]
sell: 0.02
tie_break: none
time_limit: 1m
out: folder
