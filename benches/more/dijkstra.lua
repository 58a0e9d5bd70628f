-- A binary heap of two-field structs: the cheapest way across an n by n field of random costs.

local seed = 1

local function random(bound)
    seed = seed * 48271 % 2147483647
    return seed % bound
end

local function add(heap, visit)
    local at = #heap + 1
    heap[at] = visit
    while at > 1 do
        local parent = (at - at % 2) / 2
        if heap[parent].cost <= heap[at].cost then break end
        heap[parent], heap[at] = heap[at], heap[parent]
        at = parent
    end
end

local function take_cheapest(heap)
    local cheapest, count = heap[1], #heap - 1
    heap[1] = heap[count + 1]
    heap[count + 1] = nil
    local at = 1
    while 2 * at <= count do
        local child = 2 * at
        if child < count and heap[child + 1].cost < heap[child].cost then child = child + 1 end
        if heap[at].cost <= heap[child].cost then break end
        heap[at], heap[child] = heap[child], heap[at]
        at = child
    end
    return cheapest
end

local STEPS = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
local n = tonumber(arg[1])
local costs, best = {}, {}
for square = 1, n * n do
    costs[square] = 1 + random(100)
    best[square] = 1000000000
end
local heap = {{cost = 0, square = 1}}
best[1] = 0
while #heap > 0 do
    local visit = take_cheapest(heap)
    if visit.cost <= best[visit.square] then
        local row, column = math.floor((visit.square - 1) / n), (visit.square - 1) % n
        for step = 1, 4 do
            local r, c = row + STEPS[step][1], column + STEPS[step][2]
            if r >= 0 and r < n and c >= 0 and c < n then
                local square = r * n + c + 1
                local cost = visit.cost + costs[square]
                if cost < best[square] then
                    best[square] = cost
                    add(heap, {cost = cost, square = square})
                end
            end
        end
    end
end
local total = 0
for square = 1, n * n do total = total + best[square] end
print(string.format("corner %d total %d", best[n * n], total))
