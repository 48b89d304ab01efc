* lpmodel: the objective's constant is the cost of Constant
NAME
ROWS
 N  cost
 N  idle
* lpmodel: the row above is a constraint with no bounds
LAZYCONS 2
 G  need 1
USERCUTS
 L  cut
COLUMNS
    x         cost      1              need      1
              cut       1              idle      2
    Constant  cost      7
RHS
    RHS       need      4
BOUNDS
 FX BND       Constant  1
 UP BND       unused    5
ENDATA
