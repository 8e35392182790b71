ALTER TABLE shop.items DROP CONSTRAINT priced;
ALTER TABLE shop.items ALTER price TYPE int USING price * 100;
