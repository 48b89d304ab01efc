NAME
 XU tables    wood
 XU chairs    labour
 UL desks
ENDATA
