* lpmodel: names are escaped; % and two hex digits are a byte
* lpmodel: alias %%0 long%20name
NAME plants FREE
OBJSENSE
 MAX
ROWS
 N cost
 L oslo
 G %%0
 E mix%20it
COLUMNS
 M 'MARKER' 'INTORG'
 a cost 3 oslo 1
 M 'MARKER' 'INTEND'
 b %%0 1.5 mix%20it -1
 c cost 1e-3
RHS
 RHS oslo 10 cost 7
RANGES
 RNG %%0 0.3
* lpmodel: the other side is exactly 0.30000000000000004
BOUNDS
 UP BND a 4
 MI BND b
 FX c 2
ENDATA
