* lpmodel: names are escaped; % and two hex digits are a byte
NAME          odd%20shop
 UL New%20York
 XL inflow    End
 XU e1x       e1
 UL 50%25
 UL Constant
ENDATA
