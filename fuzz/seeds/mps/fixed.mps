*SENSE:Maximize
NAME          TWO WORDS
ROWS
 N  THE COST
 E  ROW 1
COLUMNS
    COL 1     THE COST           1.0   ROW 1              2.0
RHS
              ROW 1              4.0
RANGES
              ROW 1             -1.5
BOUNDS
 UP           COL 1             -2.0
ENDATA
