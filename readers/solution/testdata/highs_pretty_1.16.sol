Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf          0.6               Continuous  bought(north)
        1                   0          inf            0               Continuous  bought(south)
        2                   0          inf      1.55556               Continuous  drawn(north)
        3                   0          inf      4.44444               Continuous  drawn(south)
        4                   0            5            2               Integer     packs
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   2          inf            2               need(north)
        1                   4          inf            4               need(south)
        2                -inf            0  4.44089e-16               room_in_the_store

Model status: Optimal

Objective value: 4.42
Objective bound: 4.42
MIP rel gap: 0%
