% Times library(clpq) on a task of forms.py: swipl forms.pl TASK. It prints what benches/forms.rs does.
:- use_module(library(clpq)).
:- initialization(main, main).

take(Floor, Before, After) :- ( {Floor} -> After is Before + 1 ; After = Before ).

choose(First - Second) :- ( {First} ; {Second} ).

main([File]) :-
    set_prolog_flag(stack_limit, 8_000_000_000),
    read_file_to_terms(File, [task(Floors, Objective, Choices)], []),
    get_time(Start),
    foldl(take, Floors, 0, Taken),
    ( inf(Objective, Least) -> Shown is float(Least) ; Shown = '-inf' ),
    aggregate_all(count, maplist(choose, Choices), Leaves),
    get_time(End),
    Seconds is End - Start,
    format("~w ~w ~w ~w~n", [Taken, Shown, Leaves, Seconds]).
