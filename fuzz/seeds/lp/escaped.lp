\ lpmodel: names are escaped; % and two hex digits are a byte
\ lpmodel: { and } stand for [ and ]
\ lpmodel: alias %%0 long%20name
min x{1} + %%0
st
 r: x{1} - y%20z >= 0.1
\ lpmodel: the upper side of the row above
 r~upper: x{1} - y%20z <= 0.7
 -x{1} => -4
bin y%20z
end
