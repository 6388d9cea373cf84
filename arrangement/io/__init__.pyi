from .read.formats.loading import InputFile as InputFile
from .read.keywords import CHOICES as CHOICES
from .read.keywords import Picks as Picks
from .write.json_documents import Reply as Reply
from .write.json_documents import document as document
from .write.json_documents import dump_json as dump_json
from .write.json_documents import path_document as path_document
