local function cell(n)
  if n % 15 == 0 then return "fizzbuzz" end
  if n % 3 == 0 then return "fizz" end
  return "#" .. n
end

local function row(first, width)
  local text = ""
  for n = first, first + width - 1 do text = text .. cell(n) .. "," end
  return text
end

local previous, repeats = "", 0
for line = 0, 159999 do
  local text = row(line - line % 4, 30)
  if text == previous then repeats = repeats + 1 end
  previous = text
end
print(repeats)
print(previous)
