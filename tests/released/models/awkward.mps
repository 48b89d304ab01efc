* lpmodel: names are escaped; % and two hex digits are a byte
NAME          odd%20shop
OBJSENSE
    MAX
ROWS
 N  gain
 G  1st
 L  cap[t-1]
 E  End
 G  wide%20range
 L  e1
 L  no%20limit
 G  empty
COLUMNS
    New%20York  gain  3  1st  1
    New%20York  cap[t-1]  2
    MARKER  'MARKER'  'INTORG'
    make[Øst,3]  gain  -1.5  1st  1
    make[Øst,3]  no%20limit  1
    MARKER  'MARKER'  'INTEND'
    inflow  End  1  wide%20range  0.1
    e1x  gain  2  e1  4
    e1x  End  -1
    50%25  cap[t-1]  1e-7
    idle  gain  0
    Constant  gain  7
RHS
    RHS  gain  -2.5  1st  2
    RHS  cap[t-1]  8  End  -1
    RHS  wide%20range  -0.75  e1  10
    RHS  no%20limit  1e30  empty  -1
RANGES
    RNG  1st  3  wide%20range  2
BOUNDS
 UP BND  New%20York  3
 PL BND  make[Øst,3]
 FR BND  inflow
 MI BND  e1x
 UP BND  e1x  4
 LO BND  50%25  -2
 UP BND  50%25  -1
 FX BND  Constant  1
ENDATA
