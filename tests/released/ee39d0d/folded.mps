NAME          model
OBJSENSE
    MAX
ROWS
 N  obj
 L  ab
 E  tie
 G  floor
 L  cap
COLUMNS
    a         obj                  9
    a         ab                   2
    free      obj               -0.1
    free      tie                  1
    boxed     obj                  2
    boxed     tie                 -1
    boxed     floor                1
    boxed     cap              0.001
    fixed     obj                 -1
    fixed     floor                1
    count     obj                0.5
    count     floor                1
    count     cap                  2
RHS
    rhs       obj              -7.25
    rhs       ab                   1
    rhs       tie               -4.5
    rhs       floor                1
    rhs       cap                  7
BOUNDS
 FR bound     free
 LO bound     boxed               -2
 UP bound     boxed              2.5
 FX bound     fixed              1.5
 UP bound     count               10
ENDATA
