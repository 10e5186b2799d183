-- For wrk: sends each line of a file in turn, as a body of the given type, or else as a cookie.
local requests, index = {}, 0

function init(arguments)
  for line in io.lines(arguments[1]) do
    if arguments[2] then
      requests[#requests + 1] = wrk.format("POST", nil, { ["Content-Type"] = arguments[2] }, line)
    else
      requests[#requests + 1] = wrk.format("GET", nil, { Cookie = line })
    end
  end
end

function request()
  index = index % #requests + 1
  return requests[index]
end
