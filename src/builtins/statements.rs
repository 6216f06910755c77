//! The entries that document statements. The evaluator runs these itself.

use crate::lang::Function::Syntax;

super::builtins! {
    "if" ["if (condition) { statements }", "else { statements }", "else if (condition) { statements }"]
    "Runs a block if the condition is not 0. As in Singular, `and` and `or` have the same precedence and evaluate both sides."
    "if (2 > 3) { \"more\"; } else { \"less\"; }"
    => Syntax;

    "for" ["for (start; condition; step) { statements }", "while (condition) { statements }", "break;", "continue;"]
    "Loops. `break` leaves one. As in Singular, `continue` goes straight to the condition and skips the step."
    "for (int i = 1; i <= 3; i++) { i^2; }"
    => Syntax;

    "proc" ["proc name(type a, list #) \"help\" { statements }", "return(values);", "parameter type name;"]
    "Defines a procedure. `#` takes the remaining arguments. Names and rings declared inside are local, and the caller's ring is current again afterwards."
    "proc ends(list l) { return(l[1], l[size(l)]); }\nends(list(4,5,6));"
    => Syntax;

    "export" ["export names;"]
    "Makes local names of a procedure global."
    "proc make { int made = 7; export made; }\nmake();\nmade;"
    => Syntax;

    "kill" ["kill names;"]
    "Forgets names."
    "int n;\nkill n;\ndefined(n);"
    => Syntax;

    "setring" ["setring ring;"]
    "Makes a ring, or the ring of a family, current. Only the objects of the current ring are visible."
    "ring R = 0,x,dp;\npoly f = x2;\nring S = 0,y,dp;\nsetring R;\nf;"
    => Syntax;

    "execute" ["execute(string code);", "< \"file\";"]
    "Runs the statements in a string or in a file."
    "execute(\"int n = 6*7;\");\nn;"
    => Syntax;

    "LIB" ["LIB \"name.lib\";"]
    "Loads a library of procedures from the working directory or from beside the script. For those of Singular that are built in, it does nothing."
    "LIB \"gmssing.lib\";\ndefined(bernstein);"
    => Syntax;

    "help" ["help;", "help name;", "example name;"]
    "Lists all entries, explains one, or runs its example."
    "help lct;"
    => Syntax;

    "save" ["save \"file.bl\";"]
    "At the prompt or through a pipe, writes the statements that have succeeded so far as a script."
    "save \"session.bl\";\nsize(read(\"session.bl\")) >= 0;"
    => Syntax;

    "quit" ["quit;", "exit;", "$"]
    "Ends the session."
    "if (0) { quit; }\n\"still here\";"
    => Syntax;
}
