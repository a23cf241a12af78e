
1.0/bin/solvermpslp"dual(08@