-- For wrk: sends each line of a file in turn, as a body of the given type or as the given header.
-- Of `parts` nodes, each gets other lines. With a shift, it sends only during that: see schedule.rs.
local ffi = require("ffi")
ffi.cdef("int gettimeofday(long *, void *); int usleep(unsigned);")

local requests, index, clock, shift = {}, 0, ffi.new("long[2]"), nil

-- In microseconds.
local function now()
  ffi.C.gettimeofday(clock, nil)
  return tonumber(clock[0]) * 1e6 + tonumber(clock[1])
end

local function wait_for_shift()
  while now() >= shift.start + shift.length do
    shift.start, shift.left = shift.start + shift.every, shift.left - 1
    if shift.left == 0 then
      shift = nil
      return wrk.thread:stop()
    end
  end
  local early = shift.start - now()
  if early > 0 then ffi.C.usleep(early) end
end

function init(arguments)
  local file, place, part, parts = arguments[1], arguments[2], tonumber(arguments[3]), tonumber(arguments[4])
  local host, number = arguments[5] ~= "" and arguments[5] or nil, 0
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
  if arguments[6] then
    shift = {}
    for offset, name in ipairs({ "start", "length", "every", "left" }) do
      shift[name] = tonumber(arguments[5 + offset])
    end
    assert(now() < shift.start, "wrk is late for its first shift")
    wait_for_shift()
  end
end

function request()
  if shift then wait_for_shift() end
  index = index % #requests + 1
  return requests[index]
end

function done(summary, latency)
  local errors = summary.errors
  local broken = errors.connect + errors.read + errors.write + errors.timeout
  print(summary.requests, errors.status, broken, summary.duration, latency:percentile(99), latency.max)
end
