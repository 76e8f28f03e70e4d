"""Any text as LaTeX."""

import unicodedata

_TEXT = {special: "\\" + special for special in "{}$&#_%"} | {
    "\\": r"\textbackslash{}",
    "~": r"$\sim$",
    "^": r"\textasciicircum{}",
    "…": r"\dots{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r'\texttt{"}',
    "[": "{[}",
    "*": "{*}",
    "-": "{-}",
}
# Each word is a character and the name of its command. Greek letters that look Latin have no command.
_COMMANDS = """
    αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu
    ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta
    ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∅emptyset ⊥bot ⊤top ∧wedge ∨vee ∩cap ∪cup ⊓sqcap
    ⊔sqcup ≤leq ≥geq ≠neq ≈approx ≅cong ≡equiv ∼sim ≺prec ≻succ ∈in ∉notin ⊂subset ⊃supset ⊆subseteq ⊇supseteq
    ∖setminus ∞infty ∘circ ⋅cdot ∗ast ⊕oplus ⊗otimes ⋊rtimes ⋉ltimes ⟨langle ⟩rangle →to ←gets ↦mapsto
    ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ∀forall ∃exists ∂partial ∇nabla ℵaleph ℓell √surd
"""
_MATH = {word[0]: "\\" + word[1:] for word in _COMMANDS.split()} | {"−": "-", "′": "'", "ο": "o"}
_MATH |= {
    greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)
}
_MATH |= {letter: rf"\mathbb{{{unicodedata.normalize('NFKC', letter)}}}" for letter in "ℕℤℚℝℂ𝔽"}
_MATH |= {mark: f"{{}}_{plain}" for mark, plain in zip("₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢⱼ", "0123456789+-nij", strict=True)}
_MATH |= {mark: f"{{}}^{plain}" for mark, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", strict=True)}
_SPELLINGS = str.maketrans(_TEXT | {symbol: f"${command}$" for symbol, command in _MATH.items()})


def escaped(text: str) -> str:
    """Characters without a command stay as they are."""
    return unicodedata.normalize("NFC", text).translate(_SPELLINGS)
