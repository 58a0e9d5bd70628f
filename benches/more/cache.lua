-- A map that loses keys as fast as it gains them: n requests to a cache that evicts its oldest key.

local ROOM = 5000

local seed = 1

local function random(bound)
    seed = seed * 48271 % 2147483647
    return seed % bound
end

-- A table has no order, so the keys also go round a ring.
local cache, ring, added, hits, checksum = {}, {}, 0, 0, 0
for request = 0, tonumber(arg[1]) - 1 do
    local key = random(1 + random(30000))
    local value = cache[key]
    if value then
        hits = hits + 1
        checksum = checksum + value
    else
        local place = added % ROOM + 1
        if added >= ROOM then cache[ring[place]] = nil end
        cache[key], ring[place], added = request, key, added + 1
    end
end
print(string.format("hits %d checksum %d", hits, checksum))
