"""A pretrained BERT-like encoder. A word's state is the mean of its pieces' states."""

import re
from dataclasses import dataclass

import torch
import transformers
from torch import Tensor, nn

from distil.data.forms import CASES, case_of
from distil.network.adapters import AdaptedLinear, input_reaches
from distil.network.dropout import PooledDropout
from distil.network.pieces import PieceVocabulary, own_pieces

LAYER_NUMBER = re.compile(r"\.(\d+)\.")


@dataclass(frozen=True)
class TransformerSettings:
    name: str
    """On huggingface.co, or a folder."""
    layers: int | None = None
    """How many to keep. The last ones add little to syntax."""
    rank: int = 0
    """Of the adapters. With 0 the weights themselves learn."""
    frozen: int = 0
    """How many of the first layers get no adapters."""
    dropout: float = 0.1


class TransformerEncoder(nn.Module):
    def __init__(
        self, settings: TransformerSettings, sample: list[list[str]], is_guide: bool
    ) -> None:
        """`sample` is some sentences, which show how large the inputs of each matrix get."""
        super().__init__()
        transformers.logging.set_verbosity_error()
        transformers.logging.disable_progress_bar()
        self.tokenizer = transformers.AutoTokenizer.from_pretrained(settings.name)
        config = transformers.AutoConfig.from_pretrained(settings.name)
        config.num_hidden_layers = min(config.num_hidden_layers, settings.layers or 1000)
        config.attention_probs_dropout_prob = config.attention_dropout = 0.0
        self.model = transformers.AutoModel.from_pretrained(
            settings.name, config=config, dtype=torch.float32
        )
        self.model.pooler = None
        self.size: int = config.hidden_size
        self.window: int = config.max_position_embeddings - 4
        """The most pieces of a sentence, leaving room for its two marks and RoBERTa's offset."""
        self.known_pieces: dict[str, list[int]] = {}
        embeddings = self.model.get_input_embeddings().requires_grad_(False)
        self.vocabulary = PieceVocabulary(self.tokenizer) if is_guide else None
        # Under adapters the first layers are frozen, and no gradient is passed down through them.
        is_uncased = self.pieces("The") == self.pieces("the") and settings.rank == 0
        self.cases = nn.Parameter(torch.zeros(CASES, embeddings.embedding_dim), is_uncased)
        for name, module in list(self.model.named_modules()):
            if isinstance(module, nn.Dropout) and module.p > 0:
                self.model.set_submodule(name, PooledDropout(settings.dropout))
        if settings.rank > 0:
            self.adapt(sample, settings.rank, settings.frozen)

    def adapt(self, sample: list[list[str]], rank: int = 0, frozen: int = 0) -> None:
        """Puts the matrices in integers. With no `rank` nothing is left to learn."""
        frozen = min(frozen, self.model.config.num_hidden_layers // 2)
        self.model.requires_grad_(False).eval()
        linears = {n: m for n, m in self.model.named_modules() if isinstance(m, nn.Linear)}
        reaches = input_reaches(list(linears.values()), lambda: [self([s]) for s in sample])
        for name, linear in linears.items():
            if (layer := LAYER_NUMBER.search(name)) and linear in reaches:
                adapted = AdaptedLinear(linear, reaches[linear], rank * (int(layer[1]) >= frozen))
                self.model.set_submodule(name, adapted)

    def merge_adapters(self) -> None:
        for module in self.modules():
            if isinstance(module, AdaptedLinear):
                module.merge()

    def pieces(self, form: str) -> list[int]:
        if form not in self.known_pieces:
            self.known_pieces[form] = (
                self.vocabulary.pieces(form)
                if self.vocabulary
                else own_pieces(self.tokenizer, form)
            )
        return self.known_pieces[form]

    def length(self, forms: list[str]) -> int:
        return 2 + sum(len(self.pieces(form)) for form in forms)

    def forward(self, sentences: list[list[str]]) -> Tensor:
        """[sentence, word, state], with zeros past each end. Pieces past the window are lost."""
        rows = []
        for forms in sentences:
            pieces = [(p, case_of(f), w) for w, f in enumerate(forms) for p in self.pieces(f)]
            marks = [(self.tokenizer.cls_token_id, 0, -1), (self.tokenizer.sep_token_id, 0, -1)]
            rows.append(torch.tensor([marks[0], *pieces[: self.window], marks[1]]))
        ids, cases, words = nn.utils.rnn.pad_sequence(rows, True, -1).unbind(2)
        inputs = self.model.get_input_embeddings()(ids.clamp_min(0))
        inputs = inputs + nn.functional.embedding(cases.clamp_min(0), self.cases)
        states: Tensor = self.model(inputs_embeds=inputs, attention_mask=ids >= 0).last_hidden_state
        members = (words[:, None] == torch.arange(max(map(len, sentences)))[:, None]).float()
        return (members / members.sum(2, keepdim=True).clamp_min(1)) @ states
