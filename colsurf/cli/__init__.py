"""The `colsurf` command. It exits 0 when all loads pass, 1 when one fails, and 2 on bad input."""

import sys
from collections.abc import Sequence

from colsurf.cli import output
from colsurf.cli.arguments import parser
from colsurf.errors import InputError, MissingExtraError, quietly


def main(argv: Sequence[str] | None = None) -> int:
    output.suit_the_console()
    try:
        args = parser().parse_args(argv)
        args.words = list(sys.argv[1:] if argv is None else argv)
    finally:
        for stream in (sys.stdout, sys.stderr):
            output.write(stream, [])

    from colsurf.cli import commands  # only now, so that --help loads no numerical library

    with quietly() as args.warnings:  # a verdict takes its doubts out of these
        try:
            return commands.run(args)
        except (InputError, MissingExtraError) as error:
            problem = str(error)
        except OSError as error:
            problem = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        except MemoryError:
            problem = "there is not enough memory for this input; split it"
        except KeyboardInterrupt:
            return 130
        except Exception as error:  # exit status 1 would read as a failing load
            problem = (
                f"unexpected {type(error).__name__}: {error}. This is a fault in colsurf; please report it"
            )
        finally:
            output.aside("warning", args.warnings)
    output.aside("error", [problem])
    return 2
