-- Old objects that are given new ones: n times, counts a random key in a search tree that changes in place.

local seed = 1

local function random(bound)
    seed = seed * 48271 % 2147483647
    return seed % bound
end

local function insert(node, key)
    if not node then return {key = key, count = 1, left = false, right = false} end
    if key < node.key then
        node.left = insert(node.left, key)
    elseif key > node.key then
        node.right = insert(node.right, key)
    else
        node.count = node.count + 1
    end
    return node
end

local function weight(node, depth)
    if not node then return 0 end
    return weight(node.left, depth + 1) + node.count * depth + weight(node.right, depth + 1)
end

local n = tonumber(arg[1])
local tree = false
for _ = 1, n do tree = insert(tree, random(math.floor(n / 4))) end
print(string.format("weight %d", weight(tree, 1)))
