import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import hydraulics.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Bench",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "document",
                    models.TextField(
                        validators=[hydraulics.models.validate_bench], verbose_name="definition"
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "bench",
                "verbose_name_plural": "benches",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Fitting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "le_d",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="Le/D",
                    ),
                ),
                (
                    "k",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="K",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "fitting",
                "verbose_name_plural": "fittings",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="GroovedSize",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                ("dn", models.PositiveSmallIntegerField(verbose_name="DN")),
                (
                    "outer_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="outer diameter (mm)",
                    ),
                ),
                (
                    "wall_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(500),
                        ],
                        verbose_name="wall (mm)",
                    ),
                ),
                (
                    "coupling",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="coupling (m)",
                    ),
                ),
                (
                    "elbow_90",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="90° elbow (m)",
                    ),
                ),
                (
                    "elbow_45",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="45° elbow (m)",
                    ),
                ),
                (
                    "tee_run",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="tee, through run (m)",
                    ),
                ),
                (
                    "tee_branch",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="tee, through branch (m)",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "grooved steel size",
                "verbose_name_plural": "grooved steel sizes",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HazenWilliamsCoefficient",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "c",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="C",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "Hazen-Williams coefficient",
                "verbose_name_plural": "Hazen-Williams coefficients",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Material",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "roughness_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="roughness (mm)",
                    ),
                ),
                (
                    "roughness_max_mm",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="roughness, upper end (mm)",
                    ),
                ),
                (
                    "hazen_williams_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="Hazen-Williams C",
                    ),
                ),
                (
                    "max_velocity",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="highest velocity (m/s)",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "material",
                "verbose_name_plural": "materials",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Pipe",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "series",
                    models.SlugField(
                        help_text="Sizes of one series replace each other.", verbose_name="series"
                    ),
                ),
                ("nominal", models.CharField(max_length=20, verbose_name="nominal size")),
                (
                    "outer_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="outer diameter (mm)",
                    ),
                ),
                (
                    "wall_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(500),
                        ],
                        verbose_name="wall (mm)",
                    ),
                ),
                (
                    "material",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="hydraulics.material",
                        verbose_name="material",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "pipe",
                "verbose_name_plural": "pipes",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Pump",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "curve",
                    models.TextField(
                        help_text="Pairs of flow and head, such as: 0 30; 0.4 17; 0.75 0",
                        max_length=2000,
                        validators=[hydraulics.models.validate_pump_curve],
                        verbose_name="curve (L/s, m)",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "pump",
                "verbose_name_plural": "pumps",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RecommendedSize",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "flow_m3_h",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000.0),
                        ],
                        verbose_name="flow (m³/h)",
                    ),
                ),
                (
                    "suction_nominal",
                    models.CharField(max_length=20, verbose_name="suction size (in)"),
                ),
                (
                    "suction_velocity",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="suction velocity (m/s)",
                    ),
                ),
                (
                    "discharge_nominal",
                    models.CharField(max_length=20, verbose_name="discharge size (in)"),
                ),
                (
                    "discharge_velocity",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="discharge velocity (m/s)",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "recommended size",
                "verbose_name_plural": "recommended sizes",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VelocityLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="Names the entry in the API. Leave it blank to have one made.",
                        max_length=80,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("^[a-z0-9][a-z0-9._-]*\\Z")
                        ],
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "name_es",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Spanish"),
                ),
                (
                    "name_pt",
                    models.CharField(blank=True, max_length=120, verbose_name="name in Portuguese"),
                ),
                (
                    "name_fr",
                    models.CharField(blank=True, max_length=120, verbose_name="name in French"),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("shipped_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "max_low",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="limit, from (m/s)",
                    ),
                ),
                (
                    "max_high",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="limit, to (m/s)",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "velocity limit",
                "verbose_name_plural": "velocity limits",
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
    ]
