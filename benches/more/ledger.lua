-- Strings cut up and sorted: writes n lines of a ledger, reads them back, and sorts them by name.

local seed = 1

local function random(bound)
    seed = seed * 48271 % 2147483647
    return seed % bound
end

local pieces = {}
for _ = 1, tonumber(arg[1]) do
    for _ = 1, 3 + random(6) do pieces[#pieces + 1] = string.char(97 + random(26)) end
    pieces[#pieces + 1] = "," .. random(100000) .. "\n"
end
local payments = {}
for name, amount in table.concat(pieces):gmatch("([^,]*),([^\n]*)\n") do
    payments[#payments + 1] = {name = name, amount = tonumber(amount)}
end
table.sort(payments, function(a, b)
    return a.name < b.name or (a.name == b.name and a.amount < b.amount)
end)
local checksum = 0
for _, payment in ipairs(payments) do checksum = (checksum * 31 + payment.amount) % 1000000007 end
print(string.format("first %s checksum %d", payments[1].name, checksum))
