# A blog on ActiveRecord: migrations, associations, transactions and the schema dump.
require "active_record"

$stdout.sync = true
ActiveRecord::Base.establish_connection(adapter: "postgresql", database: ENV["PGDATABASE"])
ActiveRecord::Migration.verbose = false

class CreateBlog < ActiveRecord::Migration[6.1]
  def change
    create_table :authors, comment: "Who writes" do |t|
      t.string :name, null: false, limit: 40, index: { unique: true }
      t.jsonb :profile, default: {}
      t.inet :address
      t.integer :posts_count, default: 0
      t.timestamps
    end
    create_table :posts, id: :uuid do |t|
      t.references :author, foreign_key: { on_delete: :cascade }
      t.string :title
      t.text :tags, array: true, default: []
      t.decimal :rating, precision: 3, scale: 1
      t.interval :reading_time
      t.integer :lock_version, default: 0
      t.check_constraint "rating <= 5", name: "five_stars"
    end
  end
end

class Publishing < ActiveRecord::Migration[6.1]
  def change
    add_column :posts, :published, :boolean, default: false, null: false
    reversible { |go| go.up { add_index :posts, "lower(title)", where: "published", name: "by_title" } }
    add_index :posts, %i[rating author_id], order: { rating: :desc }
    rename_column :posts, :title, :headline
    change_column_null :posts, :headline, false, "Untitled"
    create_table(:notes) { |t| t.binary :body }
    rename_table :notes, :drafts
  end
end

class Author < ActiveRecord::Base
  has_many :posts, -> { order(:rating) }
end

class Post < ActiveRecord::Base
  belongs_to :author, counter_cache: true
  attribute :reading_time, :interval
end

def migrate(direction, *classes)
  migrations = classes.each_with_index.map { |migration, i| migration.new(migration.name, i + 1) }
  ActiveRecord::Migrator.new(direction, migrations, ActiveRecord::Base.connection.schema_migration).migrate
end

migrate :up, CreateBlog
ada = Author.create!(name: "Ada", profile: { "city" => "London" }, address: "192.0.2.1")
ada.posts.create!([{ title: "Notes", tags: %w[maths engines], rating: 4.5, reading_time: 90.minutes }, { rating: 3 }])
now = Time.now
Author.upsert_all([{ name: "Bo", created_at: now, updated_at: now }], unique_by: :name)

p Author.includes(:posts).order(:id).map { |a| [a.id, a.profile, a.address.to_s, a.posts_count, a.posts.map { [_1.tags, _1.rating, _1.reading_time] }] }
p Author.eager_load(:posts).where("? = ANY(posts.tags)", "maths").limit(1).map(&:name)
p Author.left_joins(:posts).group(:name).order(:name).average(:rating), Author.where.missing(:posts).pluck(:name)
p Author.where("profile @> ?", { city: "London" }.to_json).exists?, Author.find_each(batch_size: 1).count

ada.with_lock do
  [-> { Author.create!(name: "Bo") }, -> { Post.create!(author_id: 99) }, -> { ada.posts.update_all(rating: 6) },
   -> { Author.create!(name: "x" * 41) }, -> { Author.create! }].each do |mistake|
    Author.transaction(requires_new: true, &mistake)
  rescue ActiveRecord::StatementInvalid => e
    p e.class
  end
  ada.increment!(:posts_count, 10)
end
first, second = Post.find_by(title: "Notes"), Post.find_by(title: "Notes")
first.update!(rating: 5)
p (second.update!(rating: 1) rescue $!.class)

migrate :up, CreateBlog, Publishing
Post.reset_column_information
p Post.order(:rating).pluck(:headline, :published), Author.find(1).posts_count
ActiveRecord::Base.connection.reset_pk_sequence!(:authors)
p Author.create!(name: "Cy").id

# PostgreSQL comes with PL/pgSQL as an extension, and WarpSQL does not.
puts ActiveRecord::SchemaDumper.dump(ActiveRecord::Base.connection, StringIO.new).string.lines.grep_v(/extension|^#|^$/)
ActiveRecord::Base.connection.truncate_tables(:posts, :authors)
migrate :down, CreateBlog, Publishing
p ActiveRecord::Base.connection.tables.sort
