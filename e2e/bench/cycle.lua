-- For wrk: sends each line of a file in turn, as a body of the given type or as the given header.
-- Of `parts` nodes, each gets other lines.
local requests, index = {}, 0

function init(arguments)
  local file, place, part, parts = arguments[1], arguments[2], tonumber(arguments[3]), tonumber(arguments[4])
  local host, number = arguments[5], 0
  for line in io.lines(file) do
    if number % parts == part then
      if place:find("/") then
        requests[#requests + 1] = wrk.format("POST", nil, { ["Content-Type"] = place }, line)
      else
        requests[#requests + 1] = wrk.format("GET", nil, { [place] = line, ["X-Forwarded-Host"] = host })
      end
    end
    number = number + 1
  end
end

function request()
  index = index % #requests + 1
  return requests[index]
end

function done(summary, latency)
  local errors = summary.errors
  local broken = errors.connect + errors.read + errors.write + errors.timeout
  print(summary.requests, errors.status, broken, summary.duration, latency:percentile(99), latency.max)
end
