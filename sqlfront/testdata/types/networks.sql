-- inet and cidr.
SELECT '10.1.2.3'::inet, '10.1.2.3/8'::inet, '10.1.2.3'::inet::text, '::ffff:1.2.3.4'::inet, '2001:DB8:0:0::1/64'::inet, '10.1'::cidr, '192.168'::cidr, '10/8'::cidr, '1.2.3.4'::cidr, '10.1.2.3/8'::inet::cidr;
--> inet:inet | inet:inet | text:text | inet:inet | inet:inet | cidr:cidr | cidr:cidr | cidr:cidr | cidr:cidr | cidr:cidr
--> 10.1.2.3 | 10.1.2.3/8 | 10.1.2.3/32 | ::ffff:1.2.3.4 | 2001:db8::1/64 | 10.1.0.0/16 | 192.168.0.0/24 | 10.0.0.0/8 | 1.2.3.4/32 | 10.0.0.0/8
SELECT '10.1.2.3/8'::cidr;
--> ERROR 22P02
SELECT '10.1.2.256'::inet;
--> ERROR 22P02
SELECT '10.1.2.3/33'::inet;
--> ERROR 22P02
SELECT a FROM unnest('{::1,10.0.0.1,10.0.0.0/8,10.9.0.0/8,9.0.0.0/24,10.0.0.0/16}'::inet[]) a ORDER BY a;
--> a:inet
--> 9.0.0.0/24
--> 10.0.0.0/8
--> 10.9.0.0/8
--> 10.0.0.0/16
--> 10.0.0.1
--> ::1
SELECT inet '10.1.2.3' << '10/8', inet '10/8' << '10/8', inet '10/8' <<= '10/8', cidr '10/8' >> inet '::1', inet '10.1.0.0/16' && '10/8';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | f | t | f | t
SELECT host(a), masklen(a), family(a), network(a), broadcast(a), netmask(a), hostmask(a), set_masklen(a, 8), abbrev(a), abbrev(network(a)), text(a) FROM (SELECT inet '192.168.77.5/20' AS a) t;
--> host:text | masklen:int4 | family:int4 | network:cidr | broadcast:inet | netmask:inet | hostmask:inet | set_masklen:inet | abbrev:text | abbrev:text | text:text
--> 192.168.77.5 | 20 | 4 | 192.168.64.0/20 | 192.168.79.255/20 | 255.255.240.0 | 0.0.15.255 | 192.168.77.5/8 | 192.168.77.5/20 | 192.168.64/20 | 192.168.77.5/20
SELECT inet '10.0.0.255' + 1, inet '10.0.1.0' - 1, inet '10.0.1.0' - inet '10.0.0.0', ~inet '10.0.0.1', inet '10.1.2.3' & '255.255.0.0', inet '10.1.2.3' | '0.0.0.255';
--> ?column?:inet | ?column?:inet | ?column?:int8 | ?column?:inet | ?column?:inet | ?column?:inet
--> 10.0.1.0 | 10.0.0.255 | 256 | 245.255.255.254 | 10.1.0.0 | 10.1.2.255
SELECT inet '255.255.255.255' + 1;
--> ERROR 22003
