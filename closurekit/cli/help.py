"""Help that lists options under headings, and ends with an example."""

import os

import click

_HEADINGS = ("Options", "Family", "Output", "Input", "Running")


class SectionedOption(click.Option):
    section: str


class WithExample(click.Command):
    """The epilog is an example, which is never wrapped."""

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Example"):
            formatter.write("".join(f"  {line}\n" for line in (self.epilog or "").splitlines()))


class SectionedCommand(WithExample):
    allow_extra_args = True  # so that they can be explained

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        words, lists = list(args), {x for p in self.params if p.multiple for x in p.opts}
        extra = super().parse_args(ctx, args)
        if ctx.resilient_parsing or not (extra or ctx.params.get("more_files")):
            return extra
        for flag, first, second in zip(words, words[1:], words[2:], strict=False):
            if flag in lists and not second.startswith("-") and not _is_input(second):
                ctx.fail(
                    f"{flag} takes one value, so {second} is left over; write {flag} {first} {flag} {second}"
                )
        if extra:
            ctx.fail(f"expected no further argument; found {' '.join(extra)}")
        return extra

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in _HEADINGS}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                sections[getattr(option, "section", "Running")].append(row)
        for heading, rows in sections.items():
            if rows:
                with formatter.section(heading):
                    formatter.write_dl(rows, col_max=24)


def _is_input(word: str) -> bool:
    """A file, or a name such as SymmetricGroup(4)."""
    return os.path.exists(word) or word.endswith(")")
