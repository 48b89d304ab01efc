* lpmodel: names are escaped; % and two hex digits are a byte
* lpmodel: alias %%0 wide%20range
* lpmodel: alias %%1 no%20limit
* lpmodel: alias %%2 New%20York
* lpmodel: alias %%3 make[%C3%98st,3]
NAME          odd%20shop
OBJSENSE
    MAX
ROWS
 N  gain
 G  1st
 L  cap[t-1]
 E  End
 G  %%0
 L  e1
 L  %%1
 G  empty
COLUMNS
    %%2       gain                 3
    %%2       1st                  1
    %%2       cap[t-1]             2
    MARKER    'MARKER'                 'INTORG'
    %%3       gain              -1.5
    %%3       1st                  1
    %%3       %%1                  1
    MARKER    'MARKER'                 'INTEND'
    inflow    End                  1
    inflow    %%0                0.1
    e1x       gain                 2
    e1x       e1                   4
    e1x       End                 -1
    50%25     cap[t-1]          1e-7
    idle      gain                 0
    Constant  gain                 7
RHS
    RHS       1st                  2
    RHS       cap[t-1]             8
    RHS       End                 -1
    RHS       %%0              -0.75
    RHS       e1                  10
    RHS       %%1               1e30
    RHS       empty               -1
    RHS       gain              -2.5
RANGES
    RNG       1st                  3
    RNG       %%0                  2
BOUNDS
 UP BND       %%2                  3
 PL BND       %%3
 FR BND       inflow
 MI BND       e1x
 UP BND       e1x                  4
 UP BND       50%25               -1
 LO BND       50%25               -2
 FX BND       Constant             1
ENDATA
