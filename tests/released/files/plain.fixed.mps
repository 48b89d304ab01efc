NAME
ROWS
 N  cost
 G  need
COLUMNS
    e         cost                 2
    e         need                 1
    eels      cost                 3
    eels      need                 1
    Constant  cost                 7
RHS
    RHS       need                 4
BOUNDS
 UP BND       e                    3
 FX BND       Constant             1
ENDATA
