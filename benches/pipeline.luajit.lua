-- Closures through map, filter and fold: n queries over 10,000 orders.
-- LuaJIT has neither `//` nor `~`, so it has a version of its own.

local bxor = require("bit").bxor

local seed = 1

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function map(items, f)
  local out = {}
  for i = 1, #items do out[i] = f(items[i]) end
  return out
end

local function filter(items, keep)
  local out, len = {}, 0
  for i = 1, #items do
    if keep(items[i]) then
      len = len + 1
      out[len] = items[i]
    end
  end
  return out
end

local function fold(items, result, f)
  for i = 1, #items do result = f(result, items[i]) end
  return result
end

local function compose(f, g) return function(x) return g(f(x)) end end
local function discount(percent) return function(x) return x - math.floor(x * percent / 100) end end
local function surcharge(fee) return function(x) return x + fee end end

local orders = {}
for i = 1, 10000 do orders[i] = { customer = random(1000), quantity = 1 + random(20), price = 100 + random(5000) } end
local checksum, rows = 0, 0
for query = 0, tonumber(arg[1]) - 1 do
  local least, limit = random(10), 20000 + random(60000)
  local adjust = compose(discount(random(30)), surcharge(query % 50))
  local chosen = filter(orders, function(order) return order.quantity > least end)
  local amounts = map(chosen, function(order) return order.quantity * order.price + order.customer end)
  amounts = filter(map(amounts, adjust), function(amount) return amount < limit end)
  rows = rows + #amounts
  local spread = fold(amounts, 0, math.max) - fold(amounts, limit, math.min)
  checksum = (checksum + spread + fold(amounts, 0, function(sum, amount) return sum + bxor(amount, query) end)) % 1000000007
end
print(string.format("rows %d checksum %d", rows, checksum))
