-- A recursive nested function with captures: the ways to place n queens.

local n = tonumber(arg[1])
local columns, rising, falling = {}, {}, {}
for i = 1, 2 * n do columns[i], rising[i], falling[i] = false, false, false end
local solutions, placed = 0, 0

local function place(row)
    if row == n then
        solutions = solutions + 1
        return
    end
    for column = 1, n do
        local up, down = row + column, row - column + n + 1
        if not (columns[column] or rising[up] or falling[down]) then
            columns[column], rising[up], falling[down] = true, true, true
            placed = placed + 1
            place(row + 1)
            columns[column], rising[up], falling[down] = false, false, false
        end
    end
end

place(0)
print(string.format("solutions %d placed %d", solutions, placed))
