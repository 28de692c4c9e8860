# The public names. Editors read this file, and so does __init__.py, to import each on first use.

from imsc_sql.api.answers import baskets as baskets
from imsc_sql.api.answers import changes as changes
from imsc_sql.api.answers import highlights as highlights
from imsc_sql.api.answers import itemsets as itemsets
from imsc_sql.api.answers import measure as measure
from imsc_sql.api.answers import models as models
from imsc_sql.api.answers import recommend as recommend
from imsc_sql.api.answers import recommend_for as recommend_for
from imsc_sql.api.answers import related as related
from imsc_sql.api.answers import rules as rules
from imsc_sql.api.answers import runs as runs
from imsc_sql.api.audit import verify as verify
from imsc_sql.api.conversion import to_mlxtend as to_mlxtend
from imsc_sql.api.description import describe as describe
from imsc_sql.api.generator import generate as generate
from imsc_sql.api.handle import Model as Model
from imsc_sql.api.handle import mine as mine
from imsc_sql.api.lifecycle import drop as drop
from imsc_sql.api.lifecycle import maintain as maintain
from imsc_sql.api.page import report as report
from imsc_sql.errors import ImscError as ImscError
from imsc_sql.errors import ImscWarning as ImscWarning
from imsc_sql.sql_api.connections import connect as connect
from imsc_sql.sql_api.connections import load as load
from imsc_sql.store.runs import Run as Run
from imsc_sql.verification import Verification as Verification
