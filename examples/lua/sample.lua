#!/usr/bin/env lua
-- What a formatter must get right. Comments such as this one are kept.
local limit<const>,log<close> =0x1.8p3,nil
local words={"tab\t",'say "hi"',"\65\x42\u{43}\255\z
     !",[==[
long ]] text]==];[10]=.5e-3,n=3.}
--[=[ a long
comment ]=] local function count(...) return select('#',...),(...) end
for i=1,limit,2 do if i%3==0 then goto continue elseif i>9 then break else io.write(i,' ') end
::continue:: end
local t={} function t.a() end function t:b(x,...) return - -x,2^-x^2,not x==nil,~x~x>>1 end
repeat local n=#words//2 until n
local say=print;(say)(count(table.unpack(words))..'');("x"):rep(2)
while false do end return t;
