-- A map with tuple keys: counts how often a random walk of n steps visits each square.
-- Lua has no such keys, so the two numbers are packed into one.

local SIZE = 300

local seed = 1

local function random(bound)
    seed = seed * 48271 % 2147483647
    return seed % bound
end

local visits, x, y = {}, 0, 0
for _ = 1, tonumber(arg[1]) do
    x = (x + random(7) + SIZE - 3) % SIZE
    y = (y + random(7) + SIZE - 3) % SIZE
    local key = x * 1000003 + y
    visits[key] = (visits[key] or 0) + 1
end
local squares, checksum = 0, 0
for key, count in pairs(visits) do
    squares = squares + 1
    checksum = checksum + (math.floor(key / 1000003) + 2 * (key % 1000003)) * count
end
print(string.format("squares %d checksum %d", squares, checksum))
