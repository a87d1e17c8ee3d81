#!/usr/bin/env python3
from dataclasses import dataclass
# A place in the plane.
@dataclass(frozen = True)
class Point :
  x:float ; y:float=0.0 # in metres
  def __format__(self,spec,/,*,width=8): return f"({self.x:{width}{spec}}, {self.y = !r})"
def describe(shape,*more,**options)->str:
  match (shape,len(more)):
    case (Point(x=0,y=0),0): match="the origin"
    case [[Point(),*rest] as line,_] if rest: match=f"a line of {len(line)} points"
    case {"radius":int(r)|float(r)},_: match="a circle \N{EM DASH} " f'{r:.2f} wide'
    case _: raise ValueError("cannot describe this shape, nor any of the others",shape,[type(other).__name__ for other in more if other is not None],options)
  with (open("log","a") as log,open("last","w") as last): print(match,file=log);last.write(match)
  return match
